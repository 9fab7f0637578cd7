package dev.spillover.internal.simd;

import dev.spillover.internal.sparse.Csr;

/**
 * The innermost loops. A panel is row-major with {@code width} entries in a row.
 *
 * <p>Lanes always hold different outputs, and multiplying and adding stay separate. So every
 * implementation gives the same bits at any vector width, and one may replace another at any time.
 */
public interface Kernels {
  /** The most lanes that any implementation uses. */
  int MAX_LANES = 8;

  /** The width of a vector; 0 for scalar code. */
  int vectorBits();

  /** Writes the rows of W X from {@code from} to {@code to} into y, starting at {@code yAt}. */
  void multiply(Csr w, double[] x, int width, int from, int to, double[] y, int yAt);

  /**
   * y = a v + b x + c y + d z for {@code step} = {a, b, c, d}; in all but v, from {@code at} on.
   */
  void combine(double[] step, double[] v, double[] x, double[] y, double[] z, int at, int length);

  /** sums[j] += the sum of X[i, j] Y[i, j] over those rows. */
  void addColumnProducts(double[] x, double[] y, double[] sums, int width, int from, int to);

  /**
   * C += sign A B' for column-major A (rows by depth) and B (columns by depth). With {@code lower},
   * entries of C above its diagonal end up undefined. So do the {@code MAX_LANES - 1} entries below
   * each column of C: they must exist, in A too.
   */
  void addProduct(
      double sign,
      double[] a,
      int aAt,
      int aStride,
      double[] b,
      int bAt,
      int bStride,
      double[] c,
      int cAt,
      int cStride,
      int rows,
      int columns,
      int depth,
      boolean lower);

  /**
   * One step of a triangular solve on a panel: X[target] = scale (X[target] - the sum over i below
   * {@code count} of factor[factorAt + i factorStride] X[rows[rowsAt + i]]).
   */
  void substitute(
      double[] x,
      int width,
      int target,
      int[] rows,
      int rowsAt,
      double[] factor,
      int factorAt,
      int factorStride,
      int count,
      double scale);
}
