package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.lapack.PivotedCholesky;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Solves with a variance matrix Ω without inverting it: it is scaled to a unit diagonal and
 * factorised with pivoting. Rows that the others determine are left out, and lower the rank.
 */
public final class WeightingMatrix {
  /** The share of a row's variance that the others must leave unexplained for it to count. */
  private static final double TOLERANCE = 1e-11;

  private final double[] scales;
  private final PivotedCholesky cholesky;

  /** Ω is symmetric, with at least one row. It is kept. */
  public WeightingMatrix(double[][] omega) {
    int n = omega.length;
    scales =
        IntStream.range(0, n)
            .mapToDouble(i -> omega[i][i] > 0 ? 1 / Math.sqrt(omega[i][i]) : 0)
            .toArray();
    double[] scaled = new double[n * n];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < n; i++) {
        scaled[j * n + i] = scales[j] * omega[j][i] * scales[i];
      }
    }
    cholesky = PivotedCholesky.of(scaled, n, TOLERANCE);
  }

  public int rank() {
    return cholesky.rank();
  }

  /** False also if Ω is indefinite. */
  public boolean hasFullRank() {
    return rank() == scales.length;
  }

  /** The vector h, as long as the rank, with h'h = g'Ω⁻¹g. It is linear in g. */
  public double[] whiten(double[] g) {
    int n = scales.length;
    double[] factor = cholesky.factor();
    double[] h =
        Arrays.copyOf(Vectors.gather(Vectors.product(scales, g), cholesky.order()), rank());
    for (int j = 0; j < h.length; j++) {
      double solved = h[j] / factor[j * (n + 1)];
      h[j] = solved;
      for (int i = j + 1; i < h.length; i++) {
        h[i] -= factor[j * n + i] * solved;
      }
    }
    return h;
  }

  /** Ω⁻¹g, with zeros for the rows left out. */
  public double[] solve(double[] g) {
    int n = scales.length;
    double[] factor = cholesky.factor();
    double[] h = whiten(g);
    double[] x = new double[n];
    for (int j = h.length - 1; j >= 0; j--) {
      double sum = h[j];
      for (int i = j + 1; i < h.length; i++) {
        sum -= factor[j * n + i] * h[i];
      }
      h[j] = sum / factor[j * (n + 1)];
      x[cholesky.order()[j]] = scales[cholesky.order()[j]] * h[j];
    }
    return x;
  }
}
