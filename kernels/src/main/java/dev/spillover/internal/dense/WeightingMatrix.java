package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.lapack.Blas;
import dev.spillover.internal.lapack.MatrixView;
import dev.spillover.internal.lapack.PivotedCholesky;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Solves with a variance matrix Ω without inverting it: it is scaled to a unit diagonal and
 * factorised with pivoting. Rows that the others determine are left out, and lower the rank.
 */
public final class WeightingMatrix {
  /** The share of a row's variance that the others must leave unexplained for it to count. */
  private static final double TOLERANCE = 1e-11;

  /** So much of a correlation may be rounding. */
  public static final double ROUNDING = 1e-7;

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
    double[] h = new double[rank()];
    whiten(g, h);
    return h;
  }

  /** The same into an array of that length. */
  public void whiten(double[] g, double[] h) {
    int n = scales.length;
    double[] factor = cholesky.factor();
    int[] order = cholesky.order();
    for (int j = 0; j < h.length; j++) {
      h[j] = scales[order[j]] * g[order[j]];
    }
    for (int j = 0; j < h.length; j++) {
      double solved = h[j] / factor[j * (n + 1)];
      h[j] = solved;
      for (int i = j + 1; i < h.length; i++) {
        h[i] -= factor[j * n + i] * solved;
      }
    }
  }

  /** The whitened vector of each. */
  public List<double[]> whiten(List<double[]> moments) {
    if (!DenseProducts.areLarge(rank(), rank(), moments.size())) {
      return moments.stream().map(this::whiten).toList();
    }
    int[] order = Arrays.copyOf(cholesky.order(), rank());
    List<double[]> whitened =
        moments.stream().map(g -> Vectors.gather(Vectors.product(scales, g), order)).toList();
    MatrixView factor = new MatrixView(cholesky.factor(), 0, rank(), rank(), scales.length);
    for (List<double[]> run : Slab.runs(whitened)) {
      Slab sides = Slab.of(run, 0, rank());
      Blas.solveTriangle(factor, Blas.Half.LOWER, sides.whole());
      sides.copyTo(run);
    }
    return whitened;
  }

  /** Ω⁻¹g, with zeros for the rows left out. */
  public double[] solve(double[] g) {
    double[] x = new double[scales.length];
    solveWhitened(whiten(g), x);
    return x;
  }

  /** The same from g's whitened vector, which is destroyed. */
  public void solveWhitened(double[] h, double[] x) {
    int n = scales.length;
    double[] factor = cholesky.factor();
    Arrays.fill(x, 0);
    for (int j = h.length - 1; j >= 0; j--) {
      double sum = h[j];
      for (int i = j + 1; i < h.length; i++) {
        sum -= factor[j * n + i] * h[i];
      }
      h[j] = sum / factor[j * (n + 1)];
      x[cholesky.order()[j]] = scales[cholesky.order()[j]] * h[j];
    }
  }

  /**
   * A row that was left out though the others do not determine it, so that this Ω is indefinite.
   */
  public OptionalInt indefiniteRow(double[][] omega) {
    int[] out = Arrays.copyOfRange(cholesky.order(), rank(), scales.length);
    double[][] whitened =
        Arrays.stream(out).mapToObj(row -> whiten(omega[row])).toArray(double[][]::new);
    for (int a = 0; a < out.length; a++) {
      for (int b = 0; b <= a; b++) {
        double rest = omega[out[a]][out[b]] - Vectors.dot(whitened[a], whitened[b]);
        if (!(Math.abs(rest)
            <= ROUNDING * Math.sqrt(omega[out[a]][out[a]]) * Math.sqrt(omega[out[b]][out[b]]))) {
          return OptionalInt.of(out[a]);
        }
      }
    }
    return OptionalInt.empty();
  }
}
