package dev.spillover.internal.spectral;

import dev.spillover.internal.sparse.SparseProducts;

/**
 * An ellipse around W's eigenvalues, and the polynomials that stay bounded on it. With X = (W -
 * centre) / scale they are F₀ = 2, F₁ = X and Fₖ₊₁ = X Fₖ - q Fₖ₋₁: Chebyshev's when q = 1 and the
 * ellipse is an interval, and plain powers when q = 0 and it is a disc.
 *
 * <p>For each ρ, I - ρW = α (1 + q t² - t X), so that log(I - ρW) = log α - Σ tᵏ Fₖ / k. Series and
 * iterations converge like the powers of t.
 */
public record Ellipse(double centre, double scale, double q) {
  public static Ellipse interval(EigenBounds bounds) {
    double lowest = bounds.lowest().real();
    return new Ellipse((bounds.radius() + lowest) / 2, (bounds.radius() - lowest) / 4, 1);
  }

  /** Centred on 0, with this real half-axis, and an imaginary one of this share of it. */
  public static Ellipse centred(double radius, double roundness) {
    return new Ellipse(0, radius * (1 + roundness) / 2, (1 - roundness) / (1 + roundness));
  }

  public static Ellipse disc(double radius) {
    return centred(radius, 1);
  }

  /** α and its first two derivatives in ρ. */
  public double[] alpha(double rho) {
    double shift = 1 - rho * centre;
    double spread = 4 * q * scale * scale;
    double root = Math.sqrt(shift * shift - spread * rho * rho);
    double rootSlope = (-centre * shift - spread * rho) / root;
    double rootCurvature = (centre * centre - spread - rootSlope * rootSlope) / root;
    return new double[] {(shift + root) / 2, (rootSlope - centre) / 2, rootCurvature / 2};
  }

  /** t, which reaches 1 in size where 1/ρ meets the ellipse. */
  public double ratio(double rho) {
    return rho * scale / alpha(rho)[0];
  }

  /** Its derivative in ρ. */
  public double ratioSlope(double rho) {
    double[] alpha = alpha(rho);
    return (scale - ratio(rho) * alpha[1]) / alpha[0];
  }

  /** The ρ at which {@link #ratio} is t. */
  public double rhoAt(double t) {
    return t / (scale * (1 + q * t * t) + centre * t);
  }

  /** The traces of F₀, F₁ and so on, from those of as many powers of W. */
  public double[] fromPowers(double[] powers) {
    double[] traces = new double[powers.length];
    double[] before = new double[powers.length + 1];
    double[] current = new double[powers.length + 1];
    current[0] = 1;
    traces[0] = 2 * powers[0];
    for (int k = 1; k < traces.length; k++) {
      double[] next = new double[current.length];
      for (int j = 0; j <= k; j++) {
        next[j] =
            ((j == 0 ? 0 : current[j - 1]) - centre * current[j]) / scale
                - q * (k == 2 ? 2 : 1) * before[j];
        traces[k] += next[j] * powers[j];
      }
      before = current;
      current = next;
    }
    return traces;
  }

  /**
   * As {@link #step}, for the one that gives Fₖz. The recurrence starts from z, which is half of
   * F₀z.
   */
  public double[] stepTo(int k) {
    return step(1, -q * (k == 2 ? 2 : 1), 0);
  }

  /** The coefficients, for {@link SparseProducts#recur}, of Y = a X V + b Y + c Z. */
  public double[] step(double a, double b, double c) {
    return new double[] {a / scale, -a * centre / scale, b, c};
  }
}
