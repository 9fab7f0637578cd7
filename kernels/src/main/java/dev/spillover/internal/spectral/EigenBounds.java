package dev.spillover.internal.spectral;

/**
 * The least and greatest real parts of W's eigenvalues. Their reciprocals bound ρ. W has no
 * negative entry, so the greatest is its spectral radius.
 */
public record EigenBounds(Edge lowest, Edge highest) {
  /**
   * An extreme eigenvalue.
   *
   * @param settled false if the iteration ran out of steps, which leaves three digits or more
   */
  public record Edge(double real, double imaginary, boolean settled) {
    public static Edge exactly(double real) {
      return new Edge(real, 0, true);
    }
  }

  /** Bounds of this size on both sides. */
  public static EigenBounds within(double radius) {
    return new EigenBounds(Edge.exactly(-radius), Edge.exactly(radius));
  }

  public boolean isSettled() {
    return lowest.settled && highest.settled;
  }

  public double radius() {
    return highest.real;
  }

  public double lowerRho() {
    return 1 / lowest.real;
  }

  public double upperRho() {
    return 1 / highest.real;
  }

  /**
   * The signed distance from ρ to about the nearest point where log det(I - ρW) is singular. The
   * lower end of the interval is no such point when the eigenvalue behind it is complex.
   */
  public double toNearestPole(double rho) {
    double size = lowest.real * lowest.real + lowest.imaginary * lowest.imaginary;
    double offAxis = Math.min(Math.abs(lowest.imaginary) / size, -0.01 * lowerRho());
    double below = Math.max(rho - lowerRho(), offAxis);
    return upperRho() - rho <= below ? upperRho() - rho : -below;
  }

  /** Whether ρ is near enough to an unsettled end for that end's error to matter. */
  public boolean isDoubtfulAt(double rho) {
    Edge edge = rho < 0 ? lowest : highest;
    return !edge.settled && rho * edge.real > 0.95;
  }
}
