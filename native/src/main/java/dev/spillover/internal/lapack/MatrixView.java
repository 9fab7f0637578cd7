package dev.spillover.internal.lapack;

import java.util.Locale;

/**
 * A column-major matrix inside an array: entry (i, j) is {@code data[offset + i + j * stride]}. A
 * view that reaches outside its array cannot be made, so native code cannot write there.
 */
public record MatrixView(double[] data, int offset, int rows, int columns, int stride) {
  public MatrixView {
    long end = rows == 0 || columns == 0 ? offset : offset + (columns - 1L) * stride + rows;
    if (offset < 0 || rows < 0 || columns < 0 || stride < Math.max(1, rows) || end > data.length) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "a %d by %d matrix at offset %d with stride %d does not fit in %d entries",
              rows,
              columns,
              offset,
              stride,
              data.length));
    }
  }

  /** A matrix that starts at the array's start, with no gap between columns. */
  public static MatrixView of(double[] data, int rows, int columns) {
    return new MatrixView(data, 0, rows, columns, Math.max(1, rows));
  }

  /** Whether the array goes on for a whole stride after the start of the last column. */
  boolean hasWholeStrides() {
    return offset + (long) columns * stride <= data.length;
  }
}
