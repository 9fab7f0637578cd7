package dev.spillover.internal.lapack;

import java.util.stream.IntStream;

/**
 * P'AP = LL' for a positive semidefinite A, with the largest remaining diagonal entry as each
 * pivot.
 *
 * @param factor column-major, n by n; its first {@code rank} columns hold L on and below the
 *     diagonal
 * @param order the row of A that each row of L stands for
 */
public record PivotedCholesky(double[] factor, int[] order, int rank) {
  /** Below this order the Java code is done before a call through JNA has begun. */
  private static final int NATIVE_ORDER = 48;

  /** Destroys A. It stops at the first pivot that is not above the tolerance. */
  public static PivotedCholesky of(double[] a, int n, double tolerance) {
    Lapack.requireFiniteSquare(a, n);
    if (!(tolerance > 0)) {
      throw new IllegalArgumentException("the tolerance must be positive, not " + tolerance);
    }
    return n < NATIVE_ORDER
        ? inJava(a, n, tolerance)
        : Backend.get()
            .control()
            .map(openBlas -> openBlas.pivotedCholesky(a, n, tolerance))
            .orElseGet(() -> inJava(a, n, tolerance));
  }

  static PivotedCholesky inJava(double[] a, int n, double tolerance) {
    int[] order = IntStream.range(0, n).toArray();
    double[] remaining = IntStream.range(0, n).mapToDouble(i -> a[i * (n + 1)]).toArray();
    // Until the end, rows stay in A's order, and column j of L replaces column order[j] of A.
    int rank = 0;
    for (; rank < n; rank++) {
      int best = rank;
      for (int i = rank; i < n; i++) {
        best = remaining[order[i]] > remaining[order[best]] ? i : best;
      }
      int pivot = order[best];
      if (!(remaining[pivot] > tolerance)) {
        break;
      }
      order[best] = order[rank];
      order[rank] = pivot;
      eliminate(a, n, order, rank, remaining);
    }
    double[] factor = new double[n * n];
    for (int j = 0; j < rank; j++) {
      for (int i = j; i < n; i++) {
        factor[j * n + i] = a[order[j] * n + order[i]];
      }
    }
    return new PivotedCholesky(factor, order, rank);
  }

  private static void eliminate(double[] a, int n, int[] order, int step, double[] remaining) {
    int pivot = order[step];
    for (int j = 0; j < step; j++) {
      int earlier = order[j] * n;
      double entry = a[earlier + pivot];
      for (int i = 0; i < n; i++) {
        a[pivot * n + i] -= entry * a[earlier + i];
      }
    }
    double root = Math.sqrt(remaining[pivot]);
    for (int i = 0; i < n; i++) {
      a[pivot * n + i] /= root;
      remaining[i] -= a[pivot * n + i] * a[pivot * n + i];
    }
  }
}
