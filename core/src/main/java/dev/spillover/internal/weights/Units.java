package dev.spillover.internal.weights;

import dev.spillover.internal.data.LabelIndex;
import java.util.Optional;

/**
 * The units that weights link.
 *
 * @param source the file's name, for messages
 * @param idColumn the column that the file says its ids come from
 * @param unlisted how many more units the file counts than it names: islands, in a list of links
 */
public record Units(String source, LabelIndex index, Optional<String> idColumn, int unlisted) {
  public int size() {
    return index.labels().size();
  }

  public String id(int unit) {
    return index.labels().text(unit);
  }
}
