package dev.spillover.internal.diagnose;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.text.Words;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** The p value of Moran's I of a column, from dealing its values out to the units at random. */
final class MoranPermutations {
  private MoranPermutations() {}

  /** Two-sided: twice the smaller tail, each counting the observed arrangement too. */
  static TestResult test(
      Problem problem, double statistic, double[] response, UnaryOperator<double[]> lag) {
    int count = problem.spec().permutations();
    double[] centred = response.clone();
    Vectors.centre(centred);

    double observed = Vectors.dot(centred, lag.apply(centred));
    double tie = 1e-12 * Vectors.dot(centred, centred) * problem.lag().facts().rowSums().greatest();
    long[] seeds = new SplittableRandom(problem.spec().execution().seed()).longs(count).toArray();
    AtomicInteger above = new AtomicInteger(1);
    AtomicInteger below = new AtomicInteger(1);
    problem
        .workers()
        .forEach(
            count,
            (draw, slot) -> {
              double[] dealt = shuffled(centred, new SplittableRandom(seeds[draw]));
              double value = Vectors.dot(dealt, lag.apply(dealt));
              above.addAndGet(value >= observed - tie ? 1 : 0);
              below.addAndGet(value <= observed + tie ? 1 : 0);
            });
    double p = Math.min(1, 2.0 * Math.min(above.get(), below.get()) / (count + 1));
    return new TestStatistic(
        "moran-response-permutation",
        "  by " + Words.count(count, "permutation"),
        statistic,
        OptionalInt.empty(),
        p);
  }

  private static double[] shuffled(double[] values, SplittableRandom random) {
    double[] dealt = new double[values.length];
    for (int i = 0; i < dealt.length; i++) {
      int place = random.nextInt(i + 1);
      dealt[i] = dealt[place];
      dealt[place] = values[i];
    }
    return dealt;
  }
}
