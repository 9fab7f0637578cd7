package dev.spillover;

/** The fixed effects of a panel. */
public enum Effects {
  /** One for each unit. */
  UNIT,
  /** One for each period. */
  TIME,
  /** Both. */
  BOTH,
  /** None: the periods are pooled, with an intercept. */
  NONE
}
