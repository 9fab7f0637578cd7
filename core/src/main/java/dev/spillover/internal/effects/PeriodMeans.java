package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Clusters;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What effects for the periods would explain of residuals that have lost other effects.
 *
 * @param rank how many of them the others do not span; with several other sets, a bound from above
 */
public record PeriodMeans(double squares, int rank) {
  /** From each period's sum of the residuals. */
  public static PeriodMeans of(
      Levels others, Clusters periods, double[] byPeriod, Workers workers) {
    List<Levels> pairs =
        others.sets.stream().map(set -> new Levels(List.of(set, periods))).toList();
    long rank = periods.count;
    for (int s = 0; s < pairs.size(); s++) {
      rank = Math.min(rank, pairs.get(s).rank().most() - others.sets.get(s).count);
    }
    if (rank == 0) {
      return new PeriodMeans(0, 0);
    }
    Levels all =
        pairs.size() == 1
            ? pairs.get(0)
            : new Levels(Stream.concat(others.sets.stream(), Stream.of(periods)).toList());
    int set = all.sets.indexOf(periods);
    double[] sums = new double[all.count()];
    // They add up to zero but for rounding, which the solve could not remove.
    int[] used = IntStream.range(0, byPeriod.length).filter(t -> byPeriod[t] != 0).toArray();
    double mean = Vectors.sum(byPeriod) / used.length;
    for (int t : used) {
      sums[all.first(set, t)] = byPeriod[t] - mean;
    }
    return new PeriodMeans(
        Vectors.dot(sums, all.solve(RowMatrix.of(sums), 1e-4, workers).data()), (int) rank);
  }
}
