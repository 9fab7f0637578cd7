package dev.spillover;

/** How a model with ρ or λ is estimated. */
public enum Estimator {
  /** Maximum likelihood, which is efficient but needs equal error variances. */
  ML,
  /** Spatial two-stage least squares, for sar and sdm. */
  TWO_SLS,
  /** Three-stage least squares, for simultaneous equations. */
  THREE_SLS,
  /**
   * The generalised method of moments: Lin and Lee (2010) for sar and sdm, which is always robust,
   * and Kelejian and Prucha (1998, 1999, 2010) for sem, sdem and sac. Panels, systems and several
   * weights follow Lee and Yu (2014).
   */
  GMM
}
