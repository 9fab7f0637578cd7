package dev.spillover;

/** The special cases of y = ρWy + Xβ + WXθ + u, u = λMu + e. M is W unless it is given apart. */
public enum ModelType {
  /** No spatial term. */
  OLS,
  /** Lagged regressors: θ. */
  SLX,
  /** Spatial lag: ρ. */
  SAR,
  /** Spatial Durbin: ρ and θ. */
  SDM,
  /** Spatial error: λ. */
  SEM,
  /** Spatial Durbin error: θ and λ. */
  SDEM,
  /** Spatial lag and error: ρ and λ. */
  SAC
}
