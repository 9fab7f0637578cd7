package dev.spillover;

/** The effects of a panel. */
public enum Effects {
  /** One for each unit. */
  UNIT,
  /** One for each period. */
  TIME,
  /** Both. */
  BOTH,
  /** A random one for each unit, which passes through the spatial errors. There is an intercept. */
  RANDOM,
  /** None: the periods are pooled, with an intercept. */
  NONE
}
