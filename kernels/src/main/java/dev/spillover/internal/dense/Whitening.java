package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.lapack.PivotedCholesky;
import java.util.Arrays;

/**
 * For a positive semidefinite S, columns V with V'SV = I, as many as its rank: L⁻ᵀ for a pivoted S
 * = LL'.
 */
public final class Whitening {
  /** Of a diagonal entry's usual size. */
  private static final double LEAST_PIVOT = 1e-10;

  private final double[] scales;
  private final PivotedCholesky factor;

  /** It destroys S. {@code sizes} has the usual size of each diagonal entry. */
  public Whitening(double[] s, double[] sizes) {
    int order = sizes.length;
    scales = Arrays.stream(sizes).map(size -> 1 / Math.sqrt(size)).toArray();
    for (int j = 0; j < order; j++) {
      for (int i = 0; i < order; i++) {
        s[j * order + i] *= scales[i] * scales[j];
      }
    }
    factor = PivotedCholesky.of(s, order, LEAST_PIVOT);
  }

  public int rank() {
    return factor.rank();
  }

  /** So many of them from this one on, with zeros beyond the rank. */
  public RowMatrix columns(int first, int width) {
    int order = scales.length;
    int end = Math.min(rank(), first + width);
    double[] l = factor.factor();
    double[][] solved = new double[end][width];
    RowMatrix columns = RowMatrix.zeros(order, width);
    for (int j = end - 1; j >= 0; j--) {
      if (j >= first) {
        solved[j][j - first] = 1;
      }
      for (int i = j + 1; i < end; i++) {
        if (l[j * order + i] != 0) {
          Vectors.addScaled(solved[j], -l[j * order + i], solved[i]);
        }
      }
      Vectors.scale(solved[j], 1 / l[j * order + j]);
      int row = factor.order()[j];
      System.arraycopy(
          Vectors.scaled(solved[j], scales[row]), 0, columns.data(), row * width, width);
    }
    return columns;
  }
}
