package dev.spillover;

/** An estimated coefficient or impact. What is undefined is NaN, and the fit warns why. */
public interface Estimate {
  /** Such as {@code (Intercept)}, {@code log(x)}, {@code g=level}, {@code W.x} or {@code rho}. */
  String name();

  /** The estimate. */
  double estimate();

  /** Its standard error. */
  double stdError();

  /** The estimate over its standard error. */
  double z();

  /** The two-sided p value of z under the normal distribution. */
  double p();
}
