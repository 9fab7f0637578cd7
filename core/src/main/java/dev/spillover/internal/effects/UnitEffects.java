package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Series;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.pass.SeriesFilter;
import dev.spillover.internal.pass.SeriesFilter.Recurrence;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.sample.Filter;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A fixed effect for each unit, removed by deviations from its mean or by forward orthogonal
 * deviations. Either commutes with W, so it acts on the few series and not on their many lags.
 */
final class UnitEffects implements Projection {
  private final Pass estimated;
  private final Pass original;

  /**
   * Forward deviations, or the way back from them. The levels are instruments, and go the other
   * way.
   */
  private record Forward(int periods, View view) implements SeriesFilter.Steps {
    @Override
    public Recurrence at(int period, Series.Timing timing) {
      double later = periods - 1.0 - period;
      double scale = Math.sqrt(later / (later + 1));
      boolean level = timing == Series.Timing.PAST_LEVEL;
      if (view == View.ESTIMATED && !level) {
        // The later deviations sum to minus those so far.
        return new Recurrence(scale * (1 + 1 / later), scale / later, 1);
      }
      return view == View.ORIGINAL && level
          ? new Recurrence(scale, -1, later == 0 ? 0 : scale / later)
          : Recurrence.PLAIN;
    }
  }

  /**
   * One pass finds the means. It sums the levels too only if they will be taken back to the
   * original periods.
   */
  UnitEffects(Pass raw, boolean forward, boolean levelsGoBack, Workers workers) {
    SeriesFilter.Steps back = new Forward(raw.periods(), View.ORIGINAL);
    SeriesFilter.Steps summed =
        (period, timing) ->
            timing != Series.Timing.PAST_LEVEL
                ? new Recurrence(1, 0, 1)
                : levelsGoBack ? back.at(period, timing) : Recurrence.PLAIN;
    List<double[][]> blocks = raw.run(block -> block.sums(summed), workers);
    double[][] means = new double[raw.series().size()][];
    double[][][] before = new double[forward ? blocks.size() : 0][means.length][];
    for (int j = 0; j < means.length; j++) {
      double[] sum = new double[raw.units()];
      for (int block = 0; block < blocks.size(); block++) {
        if (forward) {
          before[block][j] = sum.clone();
        }
        Vectors.addScaled(sum, 1, blocks.get(block)[j]);
      }
      Vectors.scale(
          sum, raw.series().get(j).timing() == Series.Timing.PAST_LEVEL ? 0 : 1.0 / raw.periods());
      means[j] = sum;
      for (int block = 0; block < before.length; block++) {
        Vectors.addScaled(before[block][j], -raw.start(block), means[j]);
      }
    }
    original = new Pass(raw, new SeriesFilter(means, before, back, 0));
    estimated =
        forward
            ? new Pass(
                raw, new SeriesFilter(means, before, new Forward(raw.periods(), View.ESTIMATED), 1))
            : original;
  }

  @Override
  public Pass pass(View view) {
    return view == View.ESTIMATED ? estimated : original;
  }

  @Override
  public int freePeriods() {
    return original.periods() - 1;
  }

  @Override
  public long freeObservations() {
    return original.observations() - original.units();
  }

  @Override
  public double fourthPowers() {
    return IntStream.range(1, original.periods())
        .mapToDouble(later -> Math.pow(later / (later + 1.0), 2) * (1 + Math.pow(later, -3)))
        .sum();
  }

  @Override
  public long rankOutside(List<Clusters> ways) {
    return ways.stream().anyMatch(Clusters::holdsUnits) ? 1 : original.units();
  }

  @Override
  public boolean absorbsConstant() {
    return true;
  }

  @Override
  public double[] unitEffects(Combination u, Filter errors, double theta, Workers workers) {
    return original.removedMeans(u, workers);
  }
}
