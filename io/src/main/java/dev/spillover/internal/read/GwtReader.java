package dev.spillover.internal.read;

import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.sparse.Csr;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.weights.WeightsAssembly;
import dev.spillover.io.LinkValues;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The body of a GWT file: {@code from to value} for each link. An island has no line. */
final class GwtReader {
  private final Fields fields;
  private final WeightsHeader header;
  private final Optional<LinkValues> meaning;
  private final TextPool pool = new TextPool();
  private final IdList from = new IdList(pool);
  private final IdList to = new IdList(pool);
  private double[] values = new double[64];

  private GwtReader(Fields fields, WeightsHeader header, Optional<LinkValues> meaning) {
    this.fields = fields;
    this.header = header;
    this.meaning = meaning;
  }

  /** The fields stand on the body's first record. */
  static SpatialWeights read(Fields fields, WeightsHeader header, Optional<LinkValues> meaning)
      throws IOException {
    GwtReader reader = new GwtReader(fields, header, meaning);
    do {
      reader.readLink();
    } while (fields.next());
    return reader.resolve();
  }

  private void readLink() {
    if (fields.count != 3) {
      throw fields.lines.error(
          "expected two ids and a value, not " + Words.quote(fields.lines.text()));
    }
    int link = from.size;
    from.add(fields, 0);
    to.add(fields, 1);
    if (link == values.length) {
      values = Arrays.copyOf(values, from.keys.length);
    }
    double value = Numbers.parse(fields.bytes(), fields.from(2), fields.to(2), (byte) '.');
    if (!WeightsAssembly.isUsable(value)) {
      throw fields.lines.error(
          "a link's value must be a number from 0 to "
              + Limits.MAGNITUDE
              + ", not "
              + Words.quote(fields.text(2)));
    }
    values[link] = from.keys[link] == to.keys[link] ? value : weightOf(value);
  }

  private double weightOf(double value) {
    return switch (meaning.orElse(LinkValues.WEIGHT)) {
      case WEIGHT -> value;
      case BINARY -> 1;
      case INVERSE -> {
        if (value == 0) {
          throw fields.lines.error(
              "a distance of 0 has no inverse; correct it, or use --link-values binary");
        }
        yield 1 / value;
      }
    };
  }

  private SpatialWeights resolve() {
    int links = from.size;
    long[] ends = Arrays.copyOf(from.keys, 2 * links);
    System.arraycopy(to.keys, 0, ends, links, links);
    LabelIndex firstEnd = new LabelIndex(new Labels(ends, pool));
    int[] unitOfEnd = new int[ends.length];
    long[] ids = new long[Math.min(header.units(), ends.length)];
    int units = 0;
    for (int end = 0; end < ends.length; end++) {
      int first = firstEnd.find(ends[end]);
      if (first < end) {
        unitOfEnd[end] = unitOfEnd[first];
      } else if (units < ids.length) {
        ids[units] = ends[end];
        unitOfEnd[end] = units++;
      } else {
        throw fields.lines.error(
            from.lines[end % links],
            Words.quote(Labels.text(ends[end], pool))
                + " is one id more than the "
                + Words.count(units, "unit")
                + " that the header counts");
      }
    }
    LabelIndex index = new LabelIndex(new Labels(Arrays.copyOf(ids, units), pool));
    return WeightsAssembly.assemble(
        new Units(fields.lines.name(), index, header.idColumn(), header.units() - units),
        Csr.ofEntries(
            units, unitOfEnd, Arrays.copyOfRange(unitOfEnd, links, 2 * links), values, links),
        meaning.isEmpty() && valuesVary()
            ? List.of(
                "the values in "
                    + fields.lines.name()
                    + " vary and were taken as weights, though such files often hold"
                    + " distances; say which with --link-values weight, binary or inverse")
            : List.of());
  }

  private boolean valuesVary() {
    return IntStream.range(0, from.size)
            .filter(link -> from.keys[link] != to.keys[link])
            .mapToDouble(link -> values[link])
            .distinct()
            .limit(2)
            .count()
        > 1;
  }
}
