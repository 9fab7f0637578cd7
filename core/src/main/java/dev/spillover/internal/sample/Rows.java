package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Some rows of a table, counted from 0, and the column by which messages name them. */
public record Rows(ColumnTable table, Optional<String> idColumn, int[] indices) {
  public int size() {
    return indices.length;
  }

  /** The first, if the others follow it in order; or else -1. */
  public int firstOfRun() {
    int differences = 0;
    for (int i = 0; i < indices.length; i++) {
      differences |= indices[i] - i - indices[0];
    }
    return indices.length > 0 && differences == 0 ? indices[0] : -1;
  }

  /** A row's file, line and id. */
  public String place(int row) {
    return table.place(row)
        + idColumn.map(id -> " (" + id + " " + table.column(id).label(row) + ")").orElse("");
  }

  /**
   * Whether one of these columns lacks a row's value, which is refused unless such units are
   * dropped.
   */
  boolean lacksValue(int row, List<Column> columns, MissingValues policy) {
    for (Column column : columns) {
      if (column.isMissing(row)) {
        if (policy == MissingValues.REFUSE) {
          throw column.isEmpty(row)
              ? InputFault.MISSING_VALUE.error(place(row), column.name())
              : InputFault.MARKED_AS_MISSING.error(
                  place(row), column.name(), Words.quote(column.label(row)));
        }
        return true;
      }
    }
    return false;
  }

  /** A value for each of these rows, moved to its row of the table. It may return its argument. */
  public double[] inTable(double[] values) {
    if (Arrays.equals(indices, Permutations.identity(table.rowCount()))) {
      return values;
    }
    double[] byRow = new double[table.rowCount()];
    for (int i = 0; i < indices.length; i++) {
      byRow[indices[i]] = values[i];
    }
    return byRow;
  }

  /** All of these, which are of one table, rising. */
  static Rows union(List<Rows> parts) {
    Rows first = parts.get(0);
    boolean[] inUse = new boolean[first.table.rowCount()];
    for (Rows part : parts) {
      for (int row : part.indices) {
        inUse[row] = true;
      }
    }
    return new Rows(first.table, first.idColumn, indicesOf(inUse));
  }

  static int[] indicesOf(boolean[] keep) {
    int[] indices = new int[keep.length];
    int count = 0;
    for (int i = 0; i < keep.length; i++) {
      if (keep[i]) {
        indices[count++] = i;
      }
    }
    return count == keep.length ? indices : Arrays.copyOf(indices, count);
  }
}
