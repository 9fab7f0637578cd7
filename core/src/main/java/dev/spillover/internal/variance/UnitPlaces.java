package dev.spillover.internal.variance;

import dev.spillover.Vcov;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.Shapes;
import dev.spillover.internal.neighbours.MapUnits;
import dev.spillover.internal.neighbours.NearPairs;
import dev.spillover.internal.neighbours.NeighbourRule;
import dev.spillover.internal.neighbours.TableNeighbours;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.JoinedUnits;
import dev.spillover.internal.sample.PeriodUnits;
import dev.spillover.internal.sample.Presence;
import dev.spillover.internal.sample.RowSource;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.ErrorRules;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.VarianceMessage;
import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a sample's units are.
 *
 * @param rowOfUnit among the pairs' rows; anything for a unit that has no row of data
 */
record UnitPlaces(NearPairs pairs, int[] rowOfUnit) {
  /** For each of a period's fitted rows. */
  int[] in(PeriodUnits period) {
    return period.isWhole() ? rowOfUnit : Permutations.compose(rowOfUnit, period.fitted());
  }

  static UnitPlaces of(ErrorRules rules, Sample sample, Notes notes, Workers workers) {
    BitSet observed = new BitSet();
    sample.periodUnits().stream()
        .distinct()
        .forEach(period -> observed.or(period.presence().observed()));
    int[] units = Presence.listed(observed);
    ColumnTable table =
        rules.coordinates.isEmpty() && rules.map != null
            ? onMap(rules.map, rules.mapId, sample.units(), units)
            : inData(rules.coordinates, sample, units, workers);
    NeighbourRule rule = new NeighbourRule(NeighbourRule.Kind.BAND, rules.cutoff);
    rule.columns = rules.coordinates;
    rule.greatCircle = rules.greatCircle;
    NearPairs pairs =
        TableNeighbours.pairs(rule, table, rules.kernel == Vcov.Kernel.UNIFORM, notes, workers);
    int[] rowOfUnit = new int[sample.units().size()];
    for (int i = 0; i < units.length; i++) {
      rowOfUnit[units[i]] = pairs.rowOfUnit[i];
    }
    return new UnitPlaces(pairs, rowOfUnit);
  }

  /** The first row of each of these units. Its others must be at the same place. */
  private static ColumnTable inData(
      List<String> columns, Sample sample, int[] units, Workers workers) {
    ColumnTable table = sample.table();
    int[] starts = sample.rows().blockStarts();
    List<double[]> axes =
        columns.stream().map(name -> table.numericColumn(name).numbers()).toList();
    Shapes shapes = columns.isEmpty() ? table.shapes() : null;
    int[] first = new int[sample.units().size()];
    Arrays.fill(first, -1);
    RowSource.Job<Integer> job =
        (block, periods, team) -> {
          for (int t = starts[block]; t < starts[block + 1]; t++) {
            int[] rows = periods.apply(t).indices();
            int[] unitAt = sample.periodUnits().get(t).unitAt();
            for (int i = 0; i < rows.length; i++) {
              int earlier = first[unitAt[i]];
              if (earlier < 0) {
                first[unitAt[i]] = rows[i];
              } else if (differ(axes, shapes, earlier, rows[i])) {
                throw InputFault.AT_PLACE.error(
                    table.place(rows[i]), InputFault.UNIT_DIFFERS.of(table.line(earlier), "place"));
              }
            }
          }
          return block;
        };
    sample.rows().forBlocks(job, workers.serial());
    return table.select(columns, Permutations.compose(first, units), columns.isEmpty());
  }

  private static boolean differ(List<double[]> axes, @Nullable Shapes shapes, int row, int other) {
    boolean moved = shapes != null && !shapes.areEqual(row, other);
    for (double[] axis : axes) {
      moved |= axis[row] != axis[other];
    }
    return moved;
  }

  private static ColumnTable onMap(
      ColumnTable map, @Nullable String mapId, JoinedUnits units, int[] chosen) {
    ColumnTable data = units.rows().table();
    int[] rows = Permutations.compose(units.rowOfUnit(), chosen);
    if (mapId == null || units.idColumn().isEmpty()) {
      if (mapId != null || map.rowCount() != data.rowCount()) {
        throw VarianceMessage.MAP_OF_OTHER_ROWS.error(
            map.source(),
            Words.count(map.rowCount(), "shape"),
            Words.count(data.rowCount(), "unit"));
      }
      return map.select(List.of(), rows, true).withRemarks(map.remarks());
    }
    Labels ids = data.column(units.idColumn().get()).labels();
    ColumnTable distinct = MapUnits.byId(map, mapId);
    LabelIndex index = new LabelIndex(distinct.column(mapId).labels());
    int[] absent = Arrays.stream(rows).filter(row -> index.find(ids, row) < 0).toArray();
    if (absent.length > 0) {
      throw VarianceMessage.NOT_ON_THE_MAP.error(
          map.source(), Words.list(absent.length, i -> ids.text(absent[i])));
    }
    return distinct
        .select(List.of(), Arrays.stream(rows).map(row -> index.find(ids, row)).toArray(), true)
        .withRemarks(distinct.remarks());
  }
}
