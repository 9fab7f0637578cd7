package dev.spillover.internal.dense;

import dev.spillover.internal.lapack.MatrixView;
import dev.spillover.internal.parallel.Workers;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some adjacent columns, packed for BLAS. It holds only their rows from {@code from} up to {@code
 * to}.
 */
record Slab(double[] data, int from, int to, int columns) {
  static final int WIDTH = 256;

  static Slab zeros(int from, int to, int columns) {
    // Netlib wants a whole stride after the start of a view's last column.
    return new Slab(new double[Math.max(1, to - from) * (columns + 1)], from, to, columns);
  }

  /** A column that ends early counts as zero beyond its end. */
  static Slab of(List<double[]> columns, int from, int to) {
    Slab slab = zeros(from, to, columns.size());
    for (int j = 0; j < columns.size(); j++) {
      double[] column = columns.get(j);
      System.arraycopy(
          column, from, slab.data, j * (to - from), Math.min(to, column.length) - from);
    }
    return slab;
  }

  /** Without the first and last rows that are all zero, which halves the work on a triangle. */
  static Slab trimmed(List<double[]> columns) {
    int to = end(columns);
    int from = to;
    for (double[] column : columns) {
      int first = 0;
      while (first < from && column[first] == 0) {
        first++;
      }
      from = first;
    }
    return of(columns, from, to);
  }

  /** The row from which on all these columns are zero. */
  static int end(List<double[]> columns) {
    int end = 0;
    for (double[] column : columns) {
      int last = column.length;
      while (last > end && column[last - 1] == 0) {
        last--;
      }
      end = Math.max(end, last);
    }
    return end;
  }

  /** Consecutive runs of at most {@link #WIDTH} columns. */
  static List<List<double[]>> runs(List<double[]> columns) {
    return IntStream.range(0, Workers.blocks(columns.size(), WIDTH))
        .mapToObj(run -> columns.subList(run * WIDTH, Math.min(columns.size(), (run + 1) * WIDTH)))
        .toList();
  }

  MatrixView whole() {
    return rows(from, to);
  }

  MatrixView rows(int first, int end) {
    return rows(first, end, 0);
  }

  /** Those rows of the columns from this one on. */
  MatrixView rows(int first, int end, int column) {
    int stride = Math.max(1, to - from);
    return new MatrixView(
        data, column * stride + first - from, end - first, columns - column, stride);
  }

  /** Writes a column's rows to their places, counted from {@code at}. */
  void copy(int column, double[] out, int at) {
    System.arraycopy(data, column * (to - from), out, at + from, to - from);
  }

  void copyTo(List<double[]> out) {
    for (int j = 0; j < columns; j++) {
      copy(j, out.get(j), 0);
    }
  }
}
