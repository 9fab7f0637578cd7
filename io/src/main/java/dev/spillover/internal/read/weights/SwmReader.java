package dev.spillover.internal.read.weights;

import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.read.Input;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** ArcGIS's binary spatial weights matrix. */
final class SwmReader {
  private SwmReader() {}

  static boolean starts(Input input) {
    return !input.isText() && input.head.matches("(?s)[^\\x00-\\x1f;]+;[^\\x00\\n]*\n.*");
  }

  static SpatialWeights read(Input input, LinkList links) throws IOException {
    InputStream in = new BufferedInputStream(input.bytes(), 1 << 16);
    byte[] first = in.readNBytes(input.head.indexOf('\n') + 1);
    List<String> parts = List.of(TextPool.decode(first, 0, first.length).strip().split(";", -1));
    Function<String, Optional<String>> valueOf =
        key ->
            parts.stream()
                .filter(part -> part.startsWith(key + "@"))
                .map(part -> part.substring(key.length() + 1))
                .findFirst();
    boolean fixed = valueOf.apply("FIXEDWEIGHTS").filter("true"::equalsIgnoreCase).isPresent();
    // The flag that follows says whether the rows were standardised, which their values show too.
    int count = Input.block(in, 8).getInt();
    for (int unit = 0; unit < count; unit++) {
      ByteBuffer start = Input.block(in, 8);
      long id = key(start.getInt(), links);
      int neighbours = start.getInt();
      if (neighbours < 0 || neighbours > Math.min(count, Limits.LINE_BYTES / 12)) {
        throw input.error(
            "entry "
                + (unit + 1)
                + " claims "
                + neighbours
                + " neighbours among "
                + Words.count(count, "unit")
                + "; is the file damaged?");
      }
      links.units.add(id, 0);
      if (neighbours > 0) {
        ByteBuffer row = Input.block(in, 4 * neighbours + 8 * (fixed ? 1 : neighbours) + 8);
        for (int j = 0; j < neighbours; j++) {
          links.add(
              id,
              key(row.getInt(4 * j), links),
              row.getDouble(4 * neighbours + (fixed ? 0 : 8 * j)),
              0);
        }
      }
    }
    if (in.read() >= 0) {
      throw input.error(
          "the file goes on after the " + Words.count(count, "unit") + " that its header counts");
    }
    return links.amongListedUnits(
        valueOf.apply("VERSION").isPresent()
            ? valueOf.apply("UNIQUEID")
            : Optional.of(parts.get(0)));
  }

  private static long key(int id, LinkList links) {
    return id >= 0 ? id : Labels.key(Integer.toString(id), links.pool);
  }
}
