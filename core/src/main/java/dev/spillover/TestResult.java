package dev.spillover;

import java.util.OptionalInt;

/** The outcome of a hypothesis test. */
public interface TestResult {
  /** A fixed name, such as {@code lr-ols}. */
  String name();

  /** The test in words. */
  String description();

  /** The statistic. */
  double statistic();

  /** Its degrees of freedom, if it is chi-square; those of its numerator if it is F. */
  OptionalInt df();

  /** The p value. */
  double p();
}
