package dev.spillover.internal.logdet;

/**
 * The curve with a given value, slope and curvature at one ρ that falls like a logarithm towards a
 * pole. Unlike a parabola, it never sends a search past the end of the interval.
 */
record BarrierCurve(double centre, double height, double tilt, double bend, double toPole)
    implements LogDetCurve {
  /** Continues another curve from this ρ. */
  static BarrierCurve from(LogDetCurve curve, double rho, double toPole) {
    return new BarrierCurve(
        rho, curve.value(rho), curve.slope(rho), Math.min(0, curve.curvature(rho)), toPole);
  }

  @Override
  public double value(double rho) {
    double share = (rho - centre) / toPole;
    return height + tilt * (rho - centre) - bend * toPole * toPole * (Math.log1p(-share) + share);
  }

  @Override
  public double slope(double rho) {
    return tilt + bend * (rho - centre) / (1 - (rho - centre) / toPole);
  }

  @Override
  public double curvature(double rho) {
    double left = 1 - (rho - centre) / toPole;
    return bend / (left * left);
  }
}
