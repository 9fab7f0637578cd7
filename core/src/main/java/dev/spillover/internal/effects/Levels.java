package dev.spillover.internal.effects;

import dev.spillover.SpilloverException;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.ConjugateGradients;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.text.SampleMessage;
import dev.spillover.internal.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * D, the dummies of several sets of effects on the fitted rows, which are never formed. A number
 * for each level is a row of a matrix, one set after another.
 *
 * <p>The largest set is removed exactly, by its means, and the others by conjugate gradients on
 * what that leaves, as in reghdfe (Correia 2017) and fixest (Bergé 2018).
 */
public final class Levels implements Serializable {
  /** The relative residual at which the effects count as found. */
  public static final double FULL_ACCURACY = 1e-12;

  /** The largest first, and without those that another refines. */
  final List<Clusters> sets;

  /** Each set's first level, and then their number. */
  private final int[] firsts;

  /** The rows of each level; 1 for one that has none. */
  private final transient double[] sizes;

  private final transient Lazy<LevelRank> rank = new Lazy<>();

  public Levels(List<Clusters> given) {
    List<Clusters> kept = new ArrayList<>();
    given.stream()
        .sorted(Comparator.comparingLong(set -> -set.count))
        .forEachOrdered(
            set -> {
              if (kept.stream().noneMatch(finer -> finer.nestIn(set))) {
                kept.add(set);
              }
            });
    sets = List.copyOf(kept);
    firsts = new int[sets.size() + 1];
    for (int s = 0; s < sets.size(); s++) {
      firsts[s + 1] = Math.addExact(firsts[s], sets.get(s).range());
    }
    sizes = new double[count()];
    for (int s = 0; s < sets.size(); s++) {
      for (int t = 0; t < periods(); t++) {
        int first = first(s, t);
        for (int code : sets.get(s).in(t)) {
          sizes[first + code]++;
        }
      }
    }
    Arrays.setAll(sizes, level -> Math.max(1, sizes[level]));
  }

  public int count() {
    return firsts[sets.size()];
  }

  public int sets() {
    return sets.size();
  }

  int periods() {
    return sets.isEmpty() ? 0 : sets.get(0).periods();
  }

  int first(int set) {
    return firsts[set];
  }

  /** What turns a period's codes in a set into levels. */
  int first(int set, int period) {
    return firsts[set] + sets.get(set).first(period);
  }

  public double[] sizes() {
    return sizes;
  }

  LevelRank rank() {
    return rank.get(() -> LevelRank.of(this));
  }

  /** The largest set alone, if there is any. */
  public Levels largest() {
    return sets.size() < 2 ? this : new Levels(sets.subList(0, 1));
  }

  public boolean largestNestsIn(Clusters other) {
    return !sets.isEmpty() && sets.get(0).nestIn(other);
  }

  /** Each row's level in a set, one period after another. */
  public int[] stacked(int set) {
    return IntStream.range(0, periods())
        .flatMap(t -> Arrays.stream(sets.get(set).in(t)).map(code -> first(set, t) + code))
        .toArray();
  }

  /** One α with D'Dα equal to these sums by level. */
  public RowMatrix solve(RowMatrix sums, double tolerance, Workers workers) {
    RowMatrix effects = sums.scaleRows(sizes, true, sums.zerosLike());
    if (sets.size() < 2) {
      return effects;
    }
    int width = sums.width();
    int split = firsts[1] * width;
    double most = Arrays.stream(sizes).max().orElseThrow();
    double[] rounding = Vectors.scaled(effects.columnProducts(sums, workers), 1e-31 * most);
    RowMatrix rest = rest(sums.data(), width);
    Arrays.fill(effects.data(), split, effects.data().length, 0);
    RowMatrix left = rest.plusScaled(-1, rest(crossed(effects, 0, 1, 1, sets.size()), width));
    RowMatrix found =
        ConjugateGradients.solve(
                others ->
                    rest(crossed(offsetByLargest(others), 0, sets.size(), 1, sets.size()), width),
                Arrays.copyOfRange(sizes, firsts[1], count()),
                left,
                tolerance,
                rounding,
                workers)
            .orElseThrow(Levels::unsettled);
    return effects.plusScaled(1, offsetByLargest(found));
  }

  public static SpilloverException unsettled() {
    return SampleMessage.EFFECTS_UNSETTLED.error(Words.grouped(ConjugateGradients.MOST_STEPS));
  }

  private RowMatrix rest(double[] all, int width) {
    return new RowMatrix(
        Arrays.copyOfRange(all, firsts[1] * width, all.length), count() - firsts[1], width);
  }

  /**
   * These effects of the other sets, after those of the largest that take their means off again.
   */
  private RowMatrix offsetByLargest(RowMatrix others) {
    int width = others.width();
    RowMatrix all = RowMatrix.zeros(count(), width);
    System.arraycopy(others.data(), 0, all.data(), firsts[1] * width, others.data().length);
    double[] sums = crossed(all, 1, sets.size(), 0, 1);
    for (int level = 0; level < firsts[1]; level++) {
      for (int at = level * width; at < (level + 1) * width; at++) {
        all.data()[at] = -sums[at] / sizes[level];
      }
    }
    return all;
  }

  /** The block of D'D from one range of sets to another, times these effects. */
  private double[] crossed(RowMatrix effects, int from, int fromEnd, int to, int toEnd) {
    int width = effects.width();
    double[] sums = new double[effects.data().length];
    for (int target = to; target < toEnd; target++) {
      for (int source = from; source < fromEnd; source++) {
        if (source == target) {
          for (int level = firsts[source]; level < firsts[source + 1]; level++) {
            for (int at = level * width; at < (level + 1) * width; at++) {
              sums[at] += sizes[level] * effects.data()[at];
            }
          }
          continue;
        }
        for (int t = 0; t < periods(); t++) {
          addRows(
              effects.data(),
              first(source, t),
              sets.get(source).in(t),
              sums,
              first(target, t),
              sets.get(target).in(t),
              width);
        }
      }
    }
    return sums;
  }

  /**
   * For each i, adds the source's row {@code from[i]} to the target's row {@code to[i]}, each after
   * its first.
   */
  public static void addRows(
      double[] source,
      int firstFrom,
      int[] from,
      double[] target,
      int firstTo,
      int[] to,
      int width) {
    for (int i = 0; i < from.length; i++) {
      int read = (firstFrom + from[i]) * width;
      int written = (firstTo + to[i]) * width;
      for (int j = 0; j < width; j++) {
        target[written + j] += source[read + j];
      }
    }
  }

  /** Adds D'Z for one period's rows. */
  void addSums(int period, TallMatrix rows, RowMatrix sums, Workers workers) {
    List<int[]> codes = sets.stream().map(set -> set.in(period)).toList();
    int width = rows.columns();
    double[] data = sums.data();
    rows.forBlocks(
        workers.serial(),
        (start, count, block) -> {
          for (int s = 0; s < codes.size(); s++) {
            int[] own = codes.get(s);
            int first = first(s, period);
            for (int row = 0; row < count; row++) {
              int at = (first + own[start + row]) * width;
              for (int j = 0; j < width; j++) {
                data[at + j] += block[row * width + j];
              }
            }
          }
        });
  }
}
