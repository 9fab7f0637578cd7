package dev.spillover.internal.factor;

import dev.spillover.internal.arrays.Permutations;

/**
 * An elimination order as a forest of fronts. A front eliminates its pivots together, and passes an
 * update on its boundary to its parent. Children come before their parents.
 *
 * @param frontOf the front that eliminates each vertex
 * @param parent each front's parent, or -1
 * @param pivots how many vertices each front eliminates
 * @param boundary how many later vertices each front's pivots are linked to, at most
 */
record AssemblyTree(int[] frontOf, int[] parent, int[] pivots, int[] boundary) {
  int fronts() {
    return parent.length;
  }

  /** The floating-point operations of one Cholesky front. */
  static double operations(double pivots, double boundary) {
    return pivots * (pivots * pivots / 3 + boundary * (pivots + boundary));
  }

  /** A front's rough time in nanoseconds: set-up, clearing, its panel, arithmetic, passing on. */
  static double time(double pivots, double boundary) {
    double order = pivots + boundary;
    return 150
        + 0.1 * order * order
        + 0.6 * pivots * order
        + (order < 100 ? 0.05 : 0.02) * operations(pivots, boundary)
        + 0.35 * boundary * boundary;
  }

  /** Merges each front into its parent where the zeros this adds cost less than passing on. */
  AssemblyTree amalgamated() {
    int[] size = pivots.clone();
    boolean[] merged = new boolean[fronts()];
    int kept = fronts();
    for (int front = 0; front < fronts(); front++) {
      int up = parent[front];
      if (up >= 0
          && time(size[front] + size[up], boundary[up])
              <= time(size[front], boundary[front]) + time(size[up], boundary[up])) {
        size[up] += size[front];
        merged[front] = true;
        kept--;
      }
    }
    int[] label = new int[fronts()];
    for (int front = fronts() - 1, next = kept; front >= 0; front--) {
      label[front] = merged[front] ? label[parent[front]] : --next;
    }
    return relabelled(label, kept);
  }

  /** The same forest, numbered so that each subtree is a run of fronts that ends in its root. */
  AssemblyTree postordered() {
    int[] descendants = new int[fronts()];
    for (int front = 0; front < fronts(); front++) {
      if (parent[front] >= 0) {
        descendants[parent[front]] += descendants[front] + 1;
      }
    }
    int[] label = new int[fronts()];
    int[] nextChild = new int[fronts()];
    int nextRoot = fronts() - 1;
    for (int front = fronts() - 1; front >= 0; front--) {
      if (parent[front] < 0) {
        label[front] = nextRoot;
        nextRoot -= descendants[front] + 1;
      } else {
        label[front] = nextChild[parent[front]];
        nextChild[parent[front]] -= descendants[front] + 1;
      }
      nextChild[front] = label[front] - 1;
    }
    return relabelled(label, fronts());
  }

  /** Fronts that share a label become one, with the parent and boundary of the last of them. */
  private AssemblyTree relabelled(int[] label, int count) {
    AssemblyTree tree =
        new AssemblyTree(
            Permutations.compose(label, frontOf), new int[count], new int[count], new int[count]);
    for (int front = 0; front < fronts(); front++) {
      tree.parent[label[front]] = parent[front] < 0 ? -1 : label[parent[front]];
      tree.pivots[label[front]] += pivots[front];
      tree.boundary[label[front]] = boundary[front];
    }
    return tree;
  }
}
