package dev.spillover.internal.logdet;

import dev.spillover.internal.spectral.Ellipse;

/**
 * n log α - Σ tᵏ tr Fₖ / k for an {@link Ellipse}, which is log det(I - ρW). With the traces of P
 * Fₖ and the rank of P, its slope is -tr(PG).
 *
 * @param traces by order; the first is not read
 */
public record SeriesCurve(Ellipse ellipse, double units, double[] traces) implements LogDetCurve {
  @Override
  public double value(double rho) {
    double t = ellipse.ratio(rho);
    double sum = 0;
    for (int k = traces.length - 1; k >= 1; k--) {
      sum = (sum + traces[k] / k) * t;
    }
    return units * Math.log(ellipse.alpha(rho)[0]) - sum;
  }

  @Override
  public double slope(double rho) {
    double[] alpha = ellipse.alpha(rho);
    double t = ellipse.ratio(rho);
    double tSlope = ellipse.ratioSlope(rho);
    return units * alpha[1] / alpha[0] - tSlope * firstDerivative(t);
  }

  @Override
  public double curvature(double rho) {
    double[] alpha = ellipse.alpha(rho);
    double t = ellipse.ratio(rho);
    double tSlope = ellipse.ratioSlope(rho);
    double tCurvature = (-2 * tSlope * alpha[1] - t * alpha[2]) / alpha[0];
    double second = 0;
    for (int k = traces.length - 1; k >= 2; k--) {
      second = second * t + (k - 1) * traces[k];
    }
    return units * (alpha[2] / alpha[0] - Math.pow(alpha[1] / alpha[0], 2))
        - tCurvature * firstDerivative(t)
        - tSlope * tSlope * second;
  }

  private double firstDerivative(double t) {
    double sum = 0;
    for (int k = traces.length - 1; k >= 1; k--) {
      sum = sum * t + traces[k];
    }
    return sum;
  }
}
