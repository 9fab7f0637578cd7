package dev.spillover.internal.arrays;

/**
 * The members of each of some groups: those of group g are from {@code starts[g]} up to the next
 * start.
 */
public record Members(int[] starts, int[] members) {
  /** From each item's group, with the items rising within each. */
  public static Members of(int[] groupOf, int groups) {
    int[] starts = Csr.startsOfRows(groupOf, groupOf.length, groups);
    int[] next = starts.clone();
    int[] members = new int[groupOf.length];
    for (int item = 0; item < groupOf.length; item++) {
      members[next[groupOf[item]]++] = item;
    }
    return new Members(starts, members);
  }

  /** Each of these is a group of its own. */
  public static Members alone(int[] items) {
    return new Members(Permutations.identity(items.length + 1), items);
  }

  public int groups() {
    return starts.length - 1;
  }
}
