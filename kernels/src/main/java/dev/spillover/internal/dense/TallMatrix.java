package dev.spillover.internal.dense;

import java.util.List;

/** A matrix of many rows that hands them out a block at a time, and need never exist whole. */
public record TallMatrix(int rows, int columns, Rows source) {
  /** Writes {@code count} rows, from row {@code first} on, to a row-major block of this width. */
  public interface Rows {
    void copy(int first, int count, double[] block, int width);
  }

  public void copyRows(int first, int count, double[] block, int width) {
    source.copy(first, count, block, width);
  }

  /** These columns side by side, each less its shift. The arrays are kept, not copied. */
  public static TallMatrix shifted(List<double[]> columns, double[] shifts) {
    return new TallMatrix(
        columns.get(0).length,
        columns.size(),
        (first, count, block, width) -> {
          for (int j = 0; j < shifts.length; j++) {
            double[] column = columns.get(j);
            double shift = shifts[j];
            for (int i = 0; i < count; i++) {
              block[i * width + j] = column[first + i] - shift;
            }
          }
        });
  }
}
