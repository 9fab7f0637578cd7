package dev.spillover;

/** How unit effects are removed. */
public enum Transform {
  /** Forward orthogonal deviations, which leave earlier values valid as instruments. */
  FOD,
  /** Deviations from each unit's mean. In a dynamic model this is biased by order 1/T. */
  WITHIN
}
