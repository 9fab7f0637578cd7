package dev.spillover;

/** The numbers between two ends. */
public interface Interval {
  /** The lower end. */
  double lower();

  /** The upper end. */
  double upper();
}
