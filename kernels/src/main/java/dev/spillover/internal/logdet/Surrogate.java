package dev.spillover.internal.logdet;

import dev.spillover.internal.spectral.EigenBounds;

/** A short series where it converges well, continued by barriers to the ends of the interval. */
record Surrogate(TraceSeries series, BarrierCurve below, BarrierCurve above)
    implements LogDetCurve {
  /** The series is trusted while t to the power of its order is below this. */
  private static final double LAST_TERM = 0.02;

  static Surrogate of(TraceSeries series, EigenBounds bounds) {
    double t = Math.pow(LAST_TERM, 1.0 / series.order());
    double from = Math.max(series.ellipse().rhoAt(-t), 0.999 * bounds.lowerRho());
    double to = Math.min(series.ellipse().rhoAt(t), 0.999 * bounds.upperRho());
    return new Surrogate(
        series,
        BarrierCurve.from(series, from, bounds.lowerRho() - from),
        BarrierCurve.from(series, to, bounds.upperRho() - to));
  }

  boolean isSeriesAt(double rho) {
    return rho >= below.centre() && rho <= above.centre();
  }

  private LogDetCurve partAt(double rho) {
    if (isSeriesAt(rho)) {
      return series;
    }
    return rho < 0 ? below : above;
  }

  @Override
  public double value(double rho) {
    return partAt(rho).value(rho);
  }

  @Override
  public double slope(double rho) {
    return partAt(rho).slope(rho);
  }

  @Override
  public double curvature(double rho) {
    return partAt(rho).curvature(rho);
  }
}
