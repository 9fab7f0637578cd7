package dev.spillover.internal.logdet;

/** An approximate shape, plus the parabola that takes it through three exact values. */
record AnchoredCurve(LogDetCurve shape, double centre, double height, double tilt, double bend)
    implements LogDetCurve {
  private static final LogDetCurve FLAT = new BarrierCurve(0, 0, 0, 0, Double.MAX_VALUE);

  /** The exact values are at the centre less the step, the centre, and the centre plus the step. */
  static AnchoredCurve through(LogDetCurve shape, double centre, double step, double[] exact) {
    double below = exact[0] - shape.value(centre - step);
    double middle = exact[1] - shape.value(centre);
    double above = exact[2] - shape.value(centre + step);
    return new AnchoredCurve(
        shape,
        centre,
        middle,
        (above - below) / (2 * step),
        (above - 2 * middle + below) / (step * step));
  }

  static AnchoredCurve parabola(double centre, double step, double[] exact) {
    return through(FLAT, centre, step, exact);
  }

  @Override
  public double value(double rho) {
    return shape.value(rho) + height + (rho - centre) * (tilt + bend * (rho - centre) / 2);
  }

  @Override
  public double slope(double rho) {
    return shape.slope(rho) + tilt + bend * (rho - centre);
  }

  @Override
  public double curvature(double rho) {
    return shape.curvature(rho) + bend;
  }
}
