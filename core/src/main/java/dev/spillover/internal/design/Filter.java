package dev.spillover.internal.design;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.Resolvent;

/**
 * I - ρW at one ρ. G is W (I - ρW)⁻¹.
 *
 * @param resolvent solves with it, in the order of the observations
 */
public record Filter(Lag w, double rho, Resolvent resolvent) {
  /** (I - ρW) X, or the same with W'. */
  public Panel apply(Panel x, boolean transposed, Workers workers) {
    return x.plusScaled(-rho, w.times(x, transposed, workers));
  }

  /** G X, or G'X. */
  public Panel timesG(Panel x, boolean transposed, double tolerance, Workers workers) {
    return resolvent.solve(w.times(x, transposed, workers), transposed, tolerance, workers);
  }
}
