package dev.spillover.internal.estimate.gmm;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.ConjugateGradients;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.effects.Levels;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Presence;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The mean that both effects together leave in each quadratic moment, for errors of variance 1.
 *
 * <p>It is that of m'Am, where mᵢ is unit i's mean of the errors in the estimated period effects.
 * That is next to nothing, unless neighbours come and go together in a panel much longer than their
 * stay. A few drawn errors tell which, and no data is read.
 */
final class StaggeredBias {
  private static final int DRAWS = 8;
  private static final double ACCURACY = 1e-4;

  private final PairedRows rows;
  private final Pass pass;
  private final Workers workers;

  private StaggeredBias(PairedRows rows, Workers workers) {
    this.rows = rows;
    pass = rows.pass();
    this.workers = workers;
  }

  static double[] of(PairedRows rows, Workers workers) {
    StaggeredBias bias = new StaggeredBias(rows, workers);
    return bias.meansOfForms(bias.unitMeans(bias.ofPeriods(bias.drawnEffects())));
  }

  private RowMatrix drawnEffects() {
    RowMatrix sums =
        netSums(t -> RowMatrix.randomSigns(pass.unitsIn(t).rows(), DRAWS, new SplittableRandom(t)));
    return ConjugateGradients.solve(
            effects -> netSums(ofPeriods(effects)),
            IntStream.range(0, pass.periods())
                .mapToDouble(t -> Math.max(1, pass.unitsIn(t).rows()))
                .toArray(),
            sums,
            ACCURACY,
            Vectors.filled(DRAWS, ACCURACY * ACCURACY),
            workers)
        .orElseThrow(Levels::unsettled);
  }

  private IntFunction<RowMatrix> ofPeriods(RowMatrix effects) {
    return t ->
        effects.gatherRows(IntStream.range(0, pass.unitsIn(t).rows()).map(row -> t).toArray());
  }

  private RowMatrix unitMeans(IntFunction<RowMatrix> byPeriod) {
    RowMatrix sums = RowMatrix.zeros(pass.units(), DRAWS);
    for (int t = 0; t < pass.periods(); t++) {
      int[] units = pass.unitsIn(t).fitted();
      Levels.addRows(
          byPeriod.apply(t).data(),
          0,
          Permutations.identity(units.length),
          sums.data(),
          0,
          units,
          DRAWS);
    }
    return sums.scaleRows(rows.shares(), false, sums);
  }

  /** Each period's sums, once the units have lost their means. */
  private RowMatrix netSums(IntFunction<RowMatrix> byPeriod) {
    RowMatrix means = unitMeans(byPeriod);
    RowMatrix sums = RowMatrix.zeros(pass.periods(), DRAWS);
    for (int t = 0; t < pass.periods(); t++) {
      RowMatrix net = byPeriod.apply(t).plusScaled(-1, means.gatherRows(pass.unitsIn(t).fitted()));
      System.arraycopy(net.columnSums(workers), 0, sums.data(), t * DRAWS, DRAWS);
    }
    return sums;
  }

  private double[] meansOfForms(RowMatrix means) {
    PeriodForms forms = new PeriodForms(rows, workers);
    double[] sums = new double[rows.moments()];
    for (int t = 0; t < pass.periods(); t++) {
      int[] units = Presence.listed(rows.byPeriod().get(t));
      double[] total = means.gatherRows(units).columnSums(workers);
      RowMatrix centred = means.zerosLike();
      for (int unit : units) {
        for (int j = 0; j < DRAWS; j++) {
          centred.data()[unit * DRAWS + j] =
              means.data()[unit * DRAWS + j] - total[j] / units.length;
        }
      }
      forms.moveTo(t);
      List<RowMatrix> products = forms.times(centred);
      Arrays.setAll(
          sums, a -> sums[a] - Vectors.dot(centred.data(), products.get(a).data()) / DRAWS);
    }
    return sums;
  }
}
