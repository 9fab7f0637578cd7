package dev.spillover.internal.spectral;

import dev.spillover.internal.arrays.Csr;

/**
 * The range of W's row sums.
 *
 * @param least the least among rows that have links
 */
public record RowSums(double least, double greatest, int emptyRows) {
  static RowSums of(Csr w) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    int empty = 0;
    for (double sum : w.rowSums()) {
      empty += sum == 0 ? 1 : 0;
      least = sum > 0 && sum < least ? sum : least;
      greatest = sum > greatest ? sum : greatest;
    }
    return new RowSums(least, greatest, empty);
  }

  /** Whether the rows that have links have the same sum, to this relative tolerance. */
  boolean agreeWithin(double tolerance) {
    return greatest - least <= tolerance * greatest;
  }

  /** Whether W1 is a multiple of 1, but for rounding. */
  public boolean allEqual() {
    return emptyRows == 0 && agreeWithin(1e-13);
  }

  /** The greatest sum, or exactly 1 if only rounding keeps it from that. */
  public double common() {
    return Math.abs(greatest - 1) < 1e-13 ? 1 : greatest;
  }
}
