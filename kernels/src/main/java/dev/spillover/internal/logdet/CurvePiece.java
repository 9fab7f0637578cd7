package dev.spillover.internal.logdet;

import dev.spillover.internal.spectral.EigenBounds;
import java.util.function.DoublePredicate;

/**
 * A curve, the range of ρ over which it may be searched, and the part of that where it is as
 * accurate as its method can be.
 */
public record CurvePiece(LogDetCurve curve, double from, double to, DoublePredicate accurate) {
  /** How near a search goes to the ends of the interval, as a share of each end. */
  private static final double MARGIN = 1e-6;

  /** How much of the way to the nearest pole a local piece reaches. */
  private static final double REACH = 0.9;

  static CurvePiece whole(LogDetCurve curve, EigenBounds bounds, DoublePredicate accurate) {
    return new CurvePiece(
        curve, bounds.lowerRho() * (1 - MARGIN), bounds.upperRho() * (1 - MARGIN), accurate);
  }

  static CurvePiece around(
      double rho, LogDetCurve curve, EigenBounds bounds, DoublePredicate accurate) {
    double reach = REACH * Math.abs(bounds.toNearestPole(rho));
    return new CurvePiece(curve, clamp(rho - reach, bounds), clamp(rho + reach, bounds), accurate);
  }

  static double clamp(double rho, EigenBounds bounds) {
    return Math.max(
        bounds.lowerRho() * (1 - MARGIN), Math.min(bounds.upperRho() * (1 - MARGIN), rho));
  }

  /** The one point of a parameter that is held fixed, where the log-determinant has this value. */
  public static CurvePiece point(double rho, double value) {
    return new CurvePiece(new BarrierCurve(rho, value, 0, 0, 1), rho, rho, any -> true);
  }

  /** The same, searched only this far from a point. */
  public CurvePiece within(double rho, double reach) {
    return new CurvePiece(curve, nearest(rho - reach), nearest(rho + reach), accurate);
  }

  /** The point of the range that is nearest to ρ. */
  public double nearest(double rho) {
    return Math.max(from, Math.min(to, rho));
  }

  public boolean isAccurateAt(double rho) {
    return accurate.test(rho);
  }
}
