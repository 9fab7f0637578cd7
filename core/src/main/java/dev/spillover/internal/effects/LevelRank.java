package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Members;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.dense.Whitening;
import dev.spillover.internal.sample.Clusters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rank of the effects' dummies. Two sets lose one for each group of levels that rows connect
 * (Abowd, Creecy and Kramarz 2002). More sets take a dense factorisation, or else a bound.
 *
 * @param most the rank, or a bound from above
 * @param least the same from below
 */
record LevelRank(long least, long most) {
  /** Besides those of the largest set. */
  private static final int MOST_LEVELS_COUNTED = 5000;

  static LevelRank of(Levels levels) {
    List<Clusters> sets = levels.sets;
    if (sets.size() > 2
        && sets.stream().skip(1).mapToLong(set -> set.count).sum() <= MOST_LEVELS_COUNTED) {
      long rank = sets.get(0).count + ofOthers(levels);
      return new LevelRank(rank, rank);
    }
    long least = 0;
    long most = 0;
    for (int s = 0; s < sets.size(); s++) {
      int set = s;
      most +=
          sets.get(s).count
              - IntStream.range(0, s)
                  .mapToLong(earlier -> connected(levels, earlier, set))
                  .max()
                  .orElse(0);
      least = s < 2 ? most : least;
    }
    return new LevelRank(least, most);
  }

  /** How many groups the rows join the levels of two sets into. */
  private static long connected(Levels levels, int a, int b) {
    int[] parent = Permutations.identity(levels.count());
    long groups = levels.sets.get(a).count + levels.sets.get(b).count;
    for (int t = 0; t < levels.periods(); t++) {
      int[] left = levels.sets.get(a).in(t);
      int[] right = levels.sets.get(b).in(t);
      int firstLeft = levels.first(a, t);
      int firstRight = levels.first(b, t);
      for (int row = 0; row < left.length; row++) {
        int one = root(parent, firstLeft + left[row]);
        int other = root(parent, firstRight + right[row]);
        parent[Math.min(one, other)] = Math.max(one, other);
        groups -= one == other ? 0 : 1;
      }
    }
    return groups;
  }

  private static int root(int[] parent, int level) {
    int at = level;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** The rank of the other sets' cross-products, once the largest is projected off. */
  private static int ofOthers(Levels levels) {
    int[] number = new int[levels.count()];
    List<int[]> others = IntStream.range(1, levels.sets()).mapToObj(levels::stacked).toList();
    List<Integer> used = new ArrayList<>();
    for (int[] set : others) {
      for (int row = 0; row < set.length; row++) {
        if (number[set[row]] == 0) {
          used.add(set[row]);
          number[set[row]] = used.size();
        }
        set[row] = number[set[row]] - 1;
      }
    }
    int size = used.size();
    double[] products = new double[size * size];
    for (int[] left : others) {
      for (int[] right : others) {
        for (int row = 0; row < left.length; row++) {
          products[left[row] * size + right[row]]++;
        }
      }
    }
    subtractLargest(Members.of(levels.stacked(0), levels.first(1)), others, products, size);
    return new Whitening(
            products, used.stream().mapToDouble(level -> levels.sizes()[level]).toArray())
        .rank();
  }

  private static void subtractLargest(
      Members rows, List<int[]> others, double[] products, int size) {
    double[] counts = new double[size];
    int[] met = new int[size];
    for (int level = 0; level < rows.groups(); level++) {
      int first = rows.starts()[level];
      int end = rows.starts()[level + 1];
      int distinct = 0;
      for (int at = first; at < end; at++) {
        for (int[] set : others) {
          int other = set[rows.members()[at]];
          if (counts[other]++ == 0) {
            met[distinct++] = other;
          }
        }
      }
      Arrays.sort(met, 0, distinct);
      for (int i = 0; i < distinct; i++) {
        double share = counts[met[i]] / (end - first);
        for (int j = 0; j < distinct; j++) {
          products[met[i] * size + met[j]] -= share * counts[met[j]];
        }
      }
      for (int i = 0; i < distinct; i++) {
        counts[met[i]] = 0;
      }
    }
  }
}
