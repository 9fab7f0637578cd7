package dev.spillover.internal.arrays;

import java.util.Arrays;
import java.util.List;

/**
 * Adds up one sparse column after another, at a cost that follows their entries and not their
 * length.
 */
public final class SparseSum {
  private final double[] sums;
  private final boolean[] listed;
  private final int[] rows;
  private int count;

  public SparseSum(int length) {
    sums = new double[length];
    listed = new boolean[length];
    rows = new int[length];
  }

  public void add(int row, double value) {
    if (!listed[row]) {
      listed[row] = true;
      rows[count++] = row;
    }
    sums[row] += value;
  }

  /** A weighted sum of columns, in a sum that is empty. */
  public SparseColumn of(List<SparseColumn> columns, double... weights) {
    if (weights.length == 1 && weights[0] == 1) {
      return columns.get(0);
    }
    for (int j = 0; j < weights.length; j++) {
      SparseColumn column = columns.get(j);
      for (int i = 0; i < column.entries(); i++) {
        add(column.row(i), weights[j] * column.values()[i]);
      }
    }
    return take();
  }

  /** A'x, in a sum that is empty. */
  public SparseColumn ofTransposedProduct(Csr a, SparseColumn x) {
    for (int i = 0; i < x.entries(); i++) {
      for (int link = a.start(x.row(i)); link < a.end(x.row(i)); link++) {
        add(a.columns()[link], a.values()[link] * x.values()[i]);
      }
    }
    return take();
  }

  /** Returns the sum, and starts the next one. */
  public SparseColumn take() {
    int[] own = Arrays.copyOf(rows, count);
    SparseColumn sum =
        count == sums.length
            ? SparseColumn.full(sums.clone())
            : new SparseColumn(own, Vectors.gather(sums, own));
    for (int row : own) {
      sums[row] = 0;
      listed[row] = false;
    }
    count = 0;
    return sum;
  }
}
