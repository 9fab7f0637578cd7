package dev.spillover.internal.text;

import dev.spillover.SpilloverException;

/** The limits that the manual states, each set well above real use. */
public final class Limits {
  public static final int COEFFICIENTS = 2000;
  public static final int FORMULA_NESTING = 100;
  public static final int COLUMNS = 100_000;
  public static final int LINE_BYTES = 1 << 26;

  /** So that a panel of eight columns fits one array. */
  public static final int ROWS = 250_000_000;

  public static final int LINKS = 500_000_000;

  /** Beyond this size, or below its reciprocal, sums of squares leave the range of a double. */
  public static final double MAGNITUDE = 1e60;

  private static final int THREADS = 1024;

  private Limits() {}

  /** Returns the count if it is a usable number of threads. */
  public static int threads(int threads) {
    if (threads < 1 || threads > THREADS) {
      throw new SpilloverException("--threads must be from 1 to " + THREADS + ", not " + threads);
    }
    return threads;
  }
}
