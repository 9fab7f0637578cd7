package dev.spillover.internal.read;

import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Formats with a link to a line: GWT, ArcGIS's text and table, and plain edge lists. */
final class EdgeReader {
  private static final Pattern HEADING =
      Pattern.compile(
          "(?i)(from|to|source|target|origin|dest|destination|src|dst|focal|neighbou?r|node|unit|[ijxyuv]|row|col|column|id|nid|var)[._ ]?(id|node|unit|\\d)?");

  private EdgeReader() {}

  /**
   * Reads on from the current record, whose fields from {@code first} on are two ids and perhaps a
   * value.
   */
  static void readLinks(Fields fields, int first, int width, LinkList links) throws IOException {
    do {
      if (fields.count != width) {
        throw fields.lines.error(
            "expected two ids"
                + (width - first > 2 ? " and a value" : "")
                + ", not "
                + Words.quote(fields.lines.text()));
      }
      links.add(
          key(fields, first, links.pool),
          key(fields, first + 1, links.pool),
          width - first > 2 ? fields.weight(first + 2) : 1,
          fields.lines.number);
    } while (fields.next());
  }

  /** MATLAB writes positions as floats, such as 1.0000000e+00. */
  private static long key(Fields fields, int field, TextPool pool) {
    long key = fields.key(field, pool);
    if (key < 0
        && fields.to(field) - fields.from(field) > 6
        && fields.bytes()[fields.from(field) + 1] == '.') {
      double number =
          Numbers.parse(fields.bytes(), fields.from(field), fields.to(field), (byte) '.');
      return number == Math.rint(number) && number >= 0 && number < 1e15 ? (long) number : key;
    }
    return key;
  }

  /** The column called NID in an ArcGIS table, or -1. */
  static int neighbourColumn(List<String> first) {
    return IntStream.range(1, first.size())
        .filter(j -> first.get(j).equalsIgnoreCase("NID"))
        .findFirst()
        .orElse(-1);
  }

  /** The fields stand on the first record; {@code sample} holds that and the next few. */
  static SpatialWeights read(Fields fields, List<List<String>> sample, LinkList links)
      throws IOException {
    List<String> top = sample.get(0);
    List<String> row = sample.get(Math.min(1, sample.size() - 1));
    int nid = neighbourColumn(top);
    // R leaves the name of its row numbers out, and pandas leaves it empty.
    int unnamed = top.size() > 1 ? Math.max(0, row.size() - top.size()) : 0;
    int first = unnamed + (nid >= 0 ? nid - 1 : top.get(0).isEmpty() ? 1 : 0);
    boolean header =
        top.size() == 1
            || first > 0
            || nid >= 0
            || top.stream()
                .limit(2)
                .allMatch(
                    name ->
                        HEADING.matcher(name).matches()
                            && sample.stream().skip(1).noneMatch(other -> other.contains(name)))
            || top.stream().skip(2).anyMatch(cell -> !Numbers.isNumber(cell))
            || (top.stream().noneMatch(Numbers::isNumber)
                && sample.size() > 1
                && sample.stream().skip(1).flatMap(List::stream).allMatch(Numbers::isNumber));
    if (row.size() - first < 2 || row.size() - first > 3) {
      throw fields.lines.error(
          "this is no known format of weights; it starts with "
              + Words.quote(String.join(" ", top)));
    }
    if (header && !fields.next()) {
      throw fields.lines.error("it has a header but no links");
    }
    readLinks(fields, first, row.size(), links);
    boolean distances = header && top.get(top.size() - 1).matches("(?i)dist.*");
    return links.amongLinkedUnits(
        Units.OPEN,
        top.size() == 1
            ? Optional.of(top.get(0))
            : nid >= 0 ? Optional.of(top.get(nid - 1)) : Optional.empty(),
        distances ? links.doubtsAboutValues() : List.of());
  }
}
