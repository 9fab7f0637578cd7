package dev.spillover.internal.design;

import dev.spillover.MissingValues;
import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.List;

/**
 * A table with one row for each unit and period, in any order.
 *
 * @param units a table of each unit's id and first line
 * @param index the row of each period and, within it, each unit; -1 if there is none
 */
record LongTable(ColumnTable units, List<String> periods, int[] index) {
  static LongTable of(ColumnTable table, String id, String time, Specification spec) {
    Column periodOfRow = table.column(time);
    Periods timeline = Periods.of(table, periodOfRow, spec.dynamic);
    List<String> periods = timeline.labels();
    Column idColumn = table.column(id);
    int[] unitOfRow = new int[table.rowCount()];
    int[] firstRows = idColumn.labels().distinct(unitOfRow);
    int count = firstRows.length;
    if ((long) count * periods.size() > Math.min(Limits.ROWS, 100L * unitOfRow.length)) {
      throw new SpilloverException(
          table.source()
              + " has "
              + Words.count(count, "unit")
              + " and "
              + Words.count(periods.size(), "period")
              + " but only "
              + Words.count(unitOfRow.length, "row")
              + ", so it is far from a balanced panel; check --id and --time");
    }
    int[] index = new int[count * periods.size()];

    Arrays.fill(index, -1);
    for (int row = unitOfRow.length - 1; row >= 0; row--) {
      int cell = timeline.ofRow()[row] * count + unitOfRow[row];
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
                + periods.get(cell / count)
                + "; add it, or leave such units out with --missing drop");
      }
    }
    return new LongTable(table.select(id, firstRows), periods, index);
  }
}
