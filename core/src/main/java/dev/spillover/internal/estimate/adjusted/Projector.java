package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.arrays.Members;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.dense.ConjugateGradients;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.effects.Levels;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.Presence;
import dev.spillover.internal.simd.Kernels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * P, which projects off the columns of C = BD on the fitted rows. It acts on columns that run over
 * the whole {@link Stack}, and are zero where a row is not fitted.
 */
final class Projector {
  private final Levels levels;
  private final int size;
  private final int[] fitted;

  /** The rows on which D is known, and by set the level of each. */
  private final int[] rows;

  private final List<int[]> levelOf;
  private final @Nullable Filter b;

  private Projector(
      Levels levels, int size, int[] fitted, int[] rows, List<int[]> levelOf, @Nullable Filter b) {
    this.levels = levels;
    this.size = size;
    this.fitted = fitted;
    this.rows = rows;
    this.levelOf = levelOf;
    this.b = b;
  }

  /**
   * With B = I, for levels on these rows. Unless it is {@link #filtered}, they are the fitted ones.
   */
  static Projector of(Levels levels, int size, int[] fitted, int[] rows) {
    return new Projector(
        levels,
        size,
        fitted,
        rows,
        IntStream.range(0, levels.sets()).mapToObj(levels::stacked).toList(),
        null);
  }

  Projector filtered(Filter errors) {
    return new Projector(levels, size, fitted, rows, levelOf, errors);
  }

  /** It only keeps the fitted rows. */
  Projector withoutEffects() {
    return of(new Levels(List.of()), size, fitted, fitted);
  }

  /** P₁, for the largest set alone. */
  Projector ofLargestSet() {
    return levels.sets() < 2
        ? this
        : new Projector(levels.largest(), size, fitted, rows, levelOf.subList(0, 1), b);
  }

  Levels levels() {
    return levels;
  }

  int size() {
    return size;
  }

  int[] fitted() {
    return fitted;
  }

  /** The levels that have rows, rising. */
  int[] usedLevels() {
    BitSet used = new BitSet();
    levelOf.forEach(set -> Arrays.stream(set).forEach(used::set));
    return Presence.listed(used);
  }

  /** For each level of the largest set, its rows. */
  Members rowsOfLargestSet() {
    Members among = Members.of(levelOf.get(0), levels.largest().count());
    return new Members(among.starts(), Permutations.compose(rows, among.members()));
  }

  /** In a new matrix, unless every row is fitted. */
  RowMatrix onFitted(RowMatrix x) {
    if (fitted.length == size) {
      return x;
    }
    RowMatrix kept = x.zerosLike();
    Levels.addRows(x.data(), 0, fitted, kept.data(), 0, fitted, x.width());
    return kept;
  }

  /** Dα. */
  RowMatrix dummies(RowMatrix effects) {
    RowMatrix x = RowMatrix.zeros(size, effects.width());
    levelOf.forEach(set -> Levels.addRows(effects.data(), 0, set, x.data(), 0, rows, x.width()));
    return x;
  }

  /** Cα. */
  RowMatrix times(RowMatrix effects, Workers workers) {
    return b == null ? dummies(effects) : onFitted(b.apply(dummies(effects), false, workers));
  }

  /** C'x, for an x on the fitted rows. */
  RowMatrix sums(RowMatrix x, Workers workers) {
    RowMatrix back = b == null ? x : b.apply(x, true, workers);
    RowMatrix sums = RowMatrix.zeros(levels.count(), x.width());
    levelOf.forEach(set -> Levels.addRows(back.data(), 0, rows, sums.data(), 0, set, x.width()));
    return sums;
  }

  /** The coefficients of such an x on C. */
  RowMatrix effects(RowMatrix x, double tolerance, Workers workers) {
    RowMatrix sums = sums(x, workers);
    if (b == null) {
      return levels.solve(sums, tolerance, workers);
    }
    return ConjugateGradients.solve(
            effects -> sums(times(effects, workers), workers),
            levels.sizes(),
            sums,
            tolerance,
            Vectors.scaled(x.columnProducts(x, workers), 1e-28),
            workers)
        .orElseThrow(Levels::unsettled);
  }

  /** P x. It may return its argument. */
  RowMatrix project(RowMatrix x, double tolerance, Workers workers) {
    RowMatrix kept = onFitted(x);
    if (levels.sets() == 0) {
      return kept;
    }
    RowMatrix rest = times(effects(kept, tolerance, workers), workers);
    double[] data = rest.data();
    for (int at = 0; at < data.length; at++) {
      data[at] = kept.data()[at] - data[at];
    }
    return rest;
  }

  List<double[]> project(List<double[]> columns, double tolerance, Workers workers) {
    return columns.size() == 1
        ? List.of(project(RowMatrix.of(columns.get(0)), tolerance, workers).data())
        : RowMatrix.mapColumns(columns, x -> project(x, tolerance, workers));
  }

  /** Random signs on the fitted rows. Each block of them has a seed of its own. */
  RowMatrix probes(long seed, int block) {
    SplittableRandom random =
        new SplittableRandom(LabelIndex.mixed(seed + LabelIndex.GOLDEN_RATIO * (block + 1)));
    return onFitted(RowMatrix.randomSigns(size, Kernels.MAX_LANES, random));
  }
}
