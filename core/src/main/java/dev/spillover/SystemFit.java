package dev.spillover;

import java.util.List;

/** Fitted simultaneous equations. It is immutable and safe to share between threads. */
public interface SystemFit {
  /**
   * The equations, in order. Each one's impacts are on its own response, of every regressor in the
   * system and through all equations.
   */
  List<Fit> equations();

  /** The covariance of all equations' coefficients, one equation after another. */
  double[][] covariance();
}
