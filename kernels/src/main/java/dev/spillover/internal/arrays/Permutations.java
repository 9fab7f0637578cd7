package dev.spillover.internal.arrays;

/** Permutations of 0 to n - 1, held as arrays. */
public final class Permutations {
  private Permutations() {}

  public static int[] identity(int size) {
    int[] identity = new int[size];
    for (int i = 0; i < size; i++) {
      identity[i] = i;
    }
    return identity;
  }

  public static int[] invert(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int i = 0; i < permutation.length; i++) {
      inverse[permutation[i]] = i;
    }
    return inverse;
  }

  /** Entry i is {@code outer[inner[i]]}. */
  public static int[] compose(int[] outer, int[] inner) {
    int[] composed = new int[inner.length];
    for (int i = 0; i < inner.length; i++) {
      composed[i] = outer[inner[i]];
    }
    return composed;
  }
}
