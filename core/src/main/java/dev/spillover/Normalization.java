package dev.spillover;

/** How the values of a weights matrix are scaled. A unit without neighbours keeps an empty row. */
public enum Normalization {
  /** Each row is divided by its sum. */
  ROW,
  /** The values stay as they are. */
  NONE,
  /** All values are divided by the spectral radius. */
  SPECTRAL,
  /** All values are scaled to sum to the number of units. */
  GLOBAL,
  /** Each row is divided by the root of its sum of squares, and then all as for {@link #GLOBAL}. */
  VARIANCE
}
