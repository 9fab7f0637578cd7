package dev.spillover.internal.specification;

/**
 * How a sample departs from one with all units, and the same W, in each period.
 *
 * @param unobserved whether some unit acts on its neighbours in a period where it is not fitted
 * @param changing whether the W that acts differs between periods, or from the given one
 */
public record Balance(boolean unobserved, boolean changing) {
  public static final Balance BALANCED = new Balance(false, false);

  public boolean isBalanced() {
    return !unobserved && !changing;
  }
}
