package dev.spillover;

/** log det(I - ρW) as a function of ρ. It is immutable and safe to share between threads. */
public interface LogDeterminant {
  /**
   * The value at one ρ.
   *
   * @throws SpilloverException if ρ is outside {@link #interval}, or the method cannot serve
   */
  default double at(double rho) {
    return at(new double[] {rho})[0];
  }

  /** The values on a grid, which is quicker than one at a time. */
  double[] at(double[] rhos);

  /**
   * Where ρ may lie: between the reciprocals of the least and greatest real parts of W's
   * eigenvalues. An approximation covers only the part of that on which its series converges.
   */
  Interval interval();

  /** The same function on this many threads, in place of all processors. */
  LogDeterminant threads(int threads);

  /** The same function with another seed for an approximation's probes. */
  LogDeterminant seed(long seed);
}
