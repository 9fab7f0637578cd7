package dev.spillover.io;

/** What the numbers in a weights file mean. The file itself does not say. */
public enum LinkValues {
  /** They are the weights. */
  WEIGHT,
  /** They are ignored: every link has weight 1. */
  BINARY,
  /** They are distances: the weight is the reciprocal. */
  INVERSE
}
