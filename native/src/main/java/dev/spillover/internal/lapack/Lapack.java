package dev.spillover.internal.lapack;

import org.netlib.util.intW;

/**
 * LAPACK calls whose arguments are checked first. Each takes an n by n column-major matrix, and
 * destroys it.
 */
public final class Lapack {
  /** Workspace for each row: enough for LAPACK's blocked code. */
  private static final int WORK_PER_ROW = 130;

  private Lapack() {}

  /**
   * Eigenvalues, with the eigenvectors as columns if they were asked for. A conjugate pair is
   * adjacent, and its two columns hold the real and imaginary part of the first one's vector.
   */
  public record Eigensystem(double[] real, double[] imaginary, double[] vectors) {}

  /** The eigenvalues, in rising order, of the symmetric matrix with this lower triangle. */
  public static Eigensystem symmetricEigensystem(double[] a, int n, boolean withVectors) {
    requireFiniteSquare(a, n);
    double[] values = new double[n];
    double[] work = new double[Math.addExact(WORK_PER_ROW * n, withVectors ? 2 * n * n : 0)];
    int[] intWork = new int[3 + 5 * n];
    intW info = new intW(0);
    Backend.get()
        .lapack
        .dsyevd(
            withVectors ? "V" : "N",
            "L",
            n,
            a,
            n,
            values,
            work,
            work.length,
            intWork,
            intWork.length,
            info);
    requireSuccess("dsyevd", info);
    return new Eigensystem(values, new double[n], withVectors ? a : new double[0]);
  }

  /** The eigenvalues of any real matrix, in no order. */
  public static Eigensystem eigensystem(double[] a, int n, boolean withVectors) {
    requireFiniteSquare(a, n);
    double[] real = new double[n];
    double[] imaginary = new double[n];
    // Netlib checks the lengths of these two even when LAPACK does not use them.
    double[] left = new double[n];
    double[] right = new double[withVectors ? n * n : n];
    double[] work = new double[WORK_PER_ROW * n];
    intW info = new intW(0);
    Backend.get()
        .lapack
        .dgeev(
            "N",
            withVectors ? "V" : "N",
            n,
            a,
            n,
            real,
            imaginary,
            left,
            1,
            right,
            withVectors ? n : 1,
            work,
            work.length,
            info);
    requireSuccess("dgeev", info);
    return new Eigensystem(real, imaginary, withVectors ? right : new double[0]);
  }

  static void requireFiniteSquare(double[] a, int n) {
    if (n < 1 || (long) n * n != a.length) {
      throw new IllegalArgumentException(a.length + " entries are no square matrix of order " + n);
    }
    for (int i = 0; i < a.length; i++) {
      if (!Double.isFinite(a[i])) {
        throw new IllegalArgumentException("entry (" + i % n + ", " + i / n + ") is " + a[i]);
      }
    }
  }

  private static void requireSuccess(String routine, intW info) {
    if (info.val != 0) {
      throw new ArithmeticException(routine + " failed with code " + info.val);
    }
  }
}
