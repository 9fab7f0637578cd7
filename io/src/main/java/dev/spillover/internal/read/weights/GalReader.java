package dev.spillover.internal.read.weights;

import dev.spillover.SpilloverException;
import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.read.Fields;
import dev.spillover.internal.read.Numbers;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.weights.WeightsAssembly;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The body of a GAL file: for each unit, {@code id count} and then a line of its neighbours. */
final class GalReader {
  private final Fields fields;
  private final WeightsHeader header;
  private final TextPool pool = new TextPool();
  private final IdList units;
  private final IdList neighbours;
  private int[] rowStart = new int[64];

  private GalReader(Fields fields, WeightsHeader header) {
    this.fields = fields;
    this.header = header;
    units = new IdList(fields.lines.name(), pool);
    neighbours = new IdList(fields.lines.name(), pool);
  }

  /** The fields stand on the body's first record. */
  static SpatialWeights read(Fields fields, WeightsHeader header) throws IOException {
    GalReader reader = new GalReader(fields, header);
    do {
      reader.readUnit();
    } while (fields.next());
    if (reader.units.size < header.units()) {
      throw reader.cutShort(reader.units.size);
    }
    return reader.resolve();
  }

  private void readUnit() throws IOException {
    if (units.size == header.units()) {
      throw fields.lines.error(
          "the file goes on after the "
              + Words.count(header.units(), "unit")
              + " that its header counts");
    }
    double count =
        fields.count == 2
            ? Numbers.parse(fields.bytes(), fields.from(1), fields.to(1), (byte) '.')
            : Double.NaN;
    if (!(count >= 0 && count == Math.rint(count))) {
      boolean last = fields.count == 1;
      SpilloverException malformed =
          fields.lines.error(
              "expected a unit's id and its number of neighbours, not "
                  + Words.quote(fields.lines.text()));
      throw last && !fields.next() ? cutShort(units.size) : malformed;
    }
    units.add(fields, 0);
    if (count > 0) {
      readNeighbours(count);
    }
    if (units.size == rowStart.length) {
      rowStart = Arrays.copyOf(rowStart, 2 * rowStart.length);
    }
    rowStart[units.size] = neighbours.size;
  }

  private void readNeighbours(double count) throws IOException {
    if (!fields.next()) {
      throw cutShort(units.size - 1);
    }
    if (fields.count != count) {
      SpilloverException miscounted =
          fields.lines.error(
              "it lists "
                  + Words.count(fields.count, "neighbour")
                  + ", but line "
                  + units.lines[units.size - 1]
                  + " gives unit "
                  + units.text(units.size - 1)
                  + " "
                  + Words.number(count));
      throw fields.count < count && !fields.next() ? cutShort(units.size - 1) : miscounted;
    }
    for (int field = 0; field < fields.count; field++) {
      neighbours.add(fields, field);
    }
  }

  private SpilloverException cutShort(int whole) {
    return new SpilloverException(
        fields.lines.name()
            + " ends after "
            + whole
            + " of the "
            + header.units()
            + " units that its header counts; was it cut short?");
  }

  private SpatialWeights resolve() {
    LabelIndex index = units.distinct();
    int[] columns = neighbours.placesIn(index);
    Csr links =
        new Csr(
            Arrays.copyOf(rowStart, units.size + 1), columns, Vectors.filled(columns.length, 1));
    return WeightsAssembly.assemble(
        new Units(fields.lines.name(), index, header.idColumn(), 0), links, List.of());
  }
}
