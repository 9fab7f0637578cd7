package dev.spillover;

import dev.spillover.internal.arrays.Vectors;
import java.util.List;

/**
 * Seeded panels of one or two equations, period after period. Equation 1 is y = ρWy + τ y[t-1] +
 * ηWy[t-1] + x + k₁v + effects + e, and equation 2 is alike for v, with z and k₂y.
 */
final class PanelDraws {
  final Draws draws;
  final Weights w;
  double[] lags = {0.3, 0.3, 0.1};
  double[] cross = {0, 0};
  double errorCorrelation;
  boolean unequal;
  boolean effects = true;
  boolean periodEffects = true;

  private final int n;
  private Dense inverse;

  PanelDraws(long seed, Weights w) {
    draws = new Draws(seed);
    this.w = w;
    n = w.size();
  }

  /** The 2n by 2n matrix with these blocks on I, and this multiple of W on the diagonal. */
  Dense blocks(double own, double[] across, double lag) {
    double[][] a = Dense.from(w).a;
    return Dense.of(
        2 * n,
        2 * n,
        (i, j) ->
            i / n == j / n
                ? (i == j ? own : 0) + lag * a[i % n][j % n]
                : i % n == j % n ? across[i / n] : 0);
  }

  Table table(int periods) {
    if (inverse == null) {
      inverse = blocks(0, cross, lags[0]).filter(1).inverse();
    }
    double[][] columns = new double[4][n * periods];
    double[] unitEffects = effects ? draws.normals(2 * n) : new double[2 * n];
    double[] state = new double[2 * n];
    for (int t = lags[1] == 0 && lags[2] == 0 ? 0 : -40; t < periods; t++) {
      double[] x = draws.normals(2 * n);
      double[] shock = Vectors.plusScaled(Vectors.plusScaled(x, 1, unitEffects), 1, errors(t));
      Vectors.addScaled(shock, lags[1], state);
      Vectors.addScaled(shock, lags[2], w.lag(state, 2, 1));
      Vectors.addScaled(
          shock,
          effects && periodEffects ? draws.random.nextGaussian() : 0,
          Vectors.filled(2 * n, 1));
      state = Vectors.dots(List.of(inverse.a), shock);
      for (int column = 0; t >= 0 && column < 4; column++) {
        System.arraycopy(column < 2 ? state : x, column % 2 * n, columns[column], t * n, n);
      }
    }
    return Table.builder()
        .add("y", columns[0])
        .add("v", columns[1])
        .add("x", columns[2])
        .add("z", columns[3])
        .build();
  }

  private double[] errors(int t) {
    double[] e = draws.normals(2 * n);
    for (int i = 0; i < n; i++) {
      double scale = unequal ? (i < n / 2 ? 0.5 : 1.3) * (t % 3 == 0 ? 1.5 : 0.7) : 1;
      e[n + i] =
          scale
              * (errorCorrelation * e[i]
                  + Math.sqrt(1 - errorCorrelation * errorCorrelation) * e[n + i]);
      e[i] *= scale;
    }
    return e;
  }
}
