package dev.spillover.internal.design;

import dev.spillover.MissingValues;
import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A table with one row for each unit and period, in any order.
 *
 * @param units a table of each unit's id and first line
 * @param index the row of each period and, within it, each unit; -1 if there is none
 */
record LongTable(ColumnTable units, int periods, int[] index) {
  static LongTable of(ColumnTable table, String id, String time, Specification spec) {
    Column periodOfRow = table.column(time);
    double[] periods = periods(table, periodOfRow, spec.dynamic);
    Column idColumn = table.column(id);
    LabelIndex firstRow = new LabelIndex(idColumn.labels());
    int[] unitOfRow = new int[table.rowCount()];
    int count = 0;
    for (int row = 0; row < unitOfRow.length; row++) {
      int first = firstRow.find(firstRow.labels().keys()[row]);
      unitOfRow[row] = first == row ? count++ : unitOfRow[first];
    }
    if ((long) count * periods.length > Math.min(Limits.ROWS, 100L * unitOfRow.length)) {
      throw new SpilloverException(
          table.source()
              + " has "
              + Words.count(count, "unit")
              + " and "
              + Words.count(periods.length, "period")
              + " but only "
              + Words.count(unitOfRow.length, "row")
              + ", so it is far from a balanced panel; check --id and --time");
    }
    int[] index = new int[count * periods.length];
    int[] firstRows = new int[count];
    Arrays.fill(index, -1);
    for (int row = unitOfRow.length - 1; row >= 0; row--) {
      int cell =
          Arrays.binarySearch(periods, periodOfRow.numbers()[row] + 0.0) * count + unitOfRow[row];
      if (index[cell] >= 0) {
        throw new SpilloverException(
            table.source()
                + " has "
                + id
                + " "
                + idColumn.label(row)
                + " in "
                + time
                + " "
                + periodOfRow.label(row)
                + " on both "
                + table.line(row)
                + " and "
                + table.line(index[cell])
                + "; keep one");
      }
      index[cell] = row;
      firstRows[unitOfRow[row]] = row;
    }
    for (int cell = 0; cell < index.length && spec.missing == MissingValues.REFUSE; cell++) {
      if (index[cell] < 0) {
        throw new SpilloverException(
            table.source()
                + " has no row for "
                + id
                + " "
                + idColumn.label(firstRows[cell % count])
                + " in "
                + time
                + " "
                + Words.number(periods[cell / count], 15)
                + "; add it, or leave such units out with --missing drop");
      }
    }
    return new LongTable(table.select(id, firstRows), periods.length, index);
  }

  /** The distinct periods, rising. */
  private static double[] periods(ColumnTable table, Column column, boolean dynamic) {
    Set<Double> distinct = new HashSet<>();
    double[] numbers = column.numbers();
    for (int row = 0; row < numbers.length; row++) {
      if (!Double.isFinite(numbers[row])) {
        throw new SpilloverException(
            table.place(row)
                + ": the period "
                + column.name()
                + " is "
                + Words.quote(column.label(row))
                + "; give periods as numbers, such as years");
      }
      if (row == 0 || numbers[row] != numbers[row - 1]) {
        distinct.add(numbers[row] + 0.0);
      }
    }
    double[] periods = distinct.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    double step =
        IntStream.range(1, periods.length)
            .mapToDouble(t -> periods[t] - periods[t - 1])
            .min()
            .orElse(1);
    for (int t = 1; t < periods.length && dynamic; t++) {
      if (periods[t] - periods[t - 1] > 1.5 * step) {
        throw new SpilloverException(
            table.source()
                + " skips from "
                + column.name()
                + " "
                + Words.number(periods[t - 1], 15)
                + " to "
                + Words.number(periods[t], 15)
                + ", but a dynamic model needs evenly spaced periods; add the rows between, or renumber the periods");
      }
    }
    return periods;
  }
}
