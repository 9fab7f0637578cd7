package dev.spillover.internal.workload;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.lapack.Blas;
import dev.spillover.internal.lapack.MatrixView;

/** What the machine can do at best. */
final class Ceilings {
  private Ceilings() {}

  /** STREAM's triad a = b + 3c, counted as it does: 24 bytes for each entry. */
  static Work triad(Size size) {
    double[] a = new double[size.units()];
    double[] b = Vectors.filled(a.length, 1);
    double[] c = Vectors.filled(a.length, 2);
    return Work.moving(
        3.0 * Double.BYTES * a.length,
        () -> {
          size.workers().forRows(a.length, 1, (from, to) -> triad(a, b, c, from, to));
          return a;
        });
  }

  private static void triad(double[] a, double[] b, double[] c, int from, int to) {
    for (int i = from; i < to; i++) {
      a[i] = b[i] + 3 * c[i];
    }
  }

  /** A square product for each thread. */
  static Work dgemm(Size size) {
    int n = size.units();
    int threads = size.workers().threads();
    MatrixView a = MatrixView.of(size.random(n), n, n);
    double[][] products = new double[threads][n * n];
    return Work.computing(
        2.0 * n * n * n * threads,
        () -> {
          size.workers()
              .forEach(
                  threads,
                  (i, slot) ->
                      Blas.addProductTransposed(1, a, a, MatrixView.of(products[i], n, n)));
          return products;
        });
  }
}
