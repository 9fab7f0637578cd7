package dev.spillover.internal.logdet;

import dev.spillover.internal.spectral.EigenBounds;
import dev.spillover.internal.spectral.Resolvent;
import java.util.OptionalDouble;

/**
 * One way to log det(I - ρW). A search finds its peaks on the overview, and then asks for pieces
 * near them until one is accurate at its own peak. A source serves one caller, for one call.
 */
public interface LogDetSource {
  /** The interval that this source covers. A search near an end may sharpen it. */
  EigenBounds bounds();

  /** The value at a ρ inside the interval; NaN if the method breaks down there. */
  double at(double rho);

  /** The derivative of {@link #at}, to as many digits; NaN likewise. */
  double slope(double rho);

  CurvePiece overview();

  CurvePiece near(double rho);

  Resolvent resolvent(double rho);

  /**
   * For an approximation, two standard deviations of the slope's error there, with the terms that
   * it leaves out.
   */
  default OptionalDouble slopeError(double rho) {
    return OptionalDouble.empty();
  }

  /** The method's name, with an approximation's order and error at this ρ. */
  String describe(double rho);
}
