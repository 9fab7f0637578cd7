package dev.spillover.internal.dense;

import java.util.List;

/** A matrix of many rows that hands them out a block at a time, and need never exist whole. */
public interface TallMatrix {
  int rows();

  int columns();

  /** Writes {@code count} rows, from row {@code first} on, to a row-major block of this width. */
  void copyRows(int first, int count, double[] block, int width);

  /** These columns side by side, each less its shift. The arrays are kept, not copied. */
  static TallMatrix shifted(List<double[]> columns, double[] shifts) {
    return new TallMatrix() {
      @Override
      public int rows() {
        return columns.get(0).length;
      }

      @Override
      public int columns() {
        return columns.size();
      }

      @Override
      public void copyRows(int first, int count, double[] block, int width) {
        for (int j = 0; j < shifts.length; j++) {
          double[] column = columns.get(j);
          double shift = shifts[j];
          for (int i = 0; i < count; i++) {
            block[i * width + j] = column[first + i] - shift;
          }
        }
      }
    };
  }
}
