package dev.spillover.internal.specification;

/**
 * What becomes of a unit that lacks a value that the model uses, or lacks a row. Unless the caller
 * chose, a missing value is refused and a panel's absent rows are allowed for.
 */
public enum MissingValues {
  /** The fit is refused. */
  REFUSE,
  /** The unit is removed from the data, and from the weights before they are normalised. */
  DROP,
  /** The row is taken as absent. */
  SKIP
}
