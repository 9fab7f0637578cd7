package dev.spillover.internal.variance;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.QuadraticMoments;
import dev.spillover.internal.estimate.Scores;
import dev.spillover.internal.estimate.Variance;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Independent errors with one variance σ² and excess kurtosis κ. The linear block is σ²Q'Q, and the
 * quadratic one σ⁴ tr(Pₐ(P_b + P_b')) + κ diag(Pₐ)·diag(P_b), summed over the periods.
 */
final class Classical implements Variance {
  @Override
  public List<MomentVariance[][]> middles(Scores scores, Workers workers) {
    List<Combination> all = scores.groups().stream().flatMap(List::stream).toList();
    double[] kurtoses =
        scores.quadratic() == null ? new double[all.size()] : excessKurtoses(scores, all, workers);
    List<MomentVariance[][]> middles = new ArrayList<>();
    int index = 0;
    for (List<Combination> group : scores.groups()) {
      double[][] products =
          Vectors.innerProducts(group.stream().map(scores.columns()::of).toList());
      MomentVariance[][] blocks = new MomentVariance[group.size()][group.size()];
      for (int i = 0; i < blocks.length; i++, index++) {
        for (int j = 0; j < blocks.length; j++) {
          blocks[i][j] =
              block(
                  scores,
                  products[i][j] / scores.effects().freeObservations(),
                  i == j ? kurtoses[index] : 0);
        }
      }
      middles.add(blocks);
    }
    return middles;
  }

  /** {@code kurtosis} is the excess fourth moment over σ⁴. */
  private static MomentVariance block(Scores scores, double sigma2, double kurtosis) {
    double[][] linear = new double[scores.instruments().count()][scores.instruments().count()];
    IntStream.range(0, linear.length).forEach(i -> linear[i][i] = sigma2);
    QuadraticMoments moments = scores.quadratic();
    if (moments == null) {
      return new MomentVariance(new double[0][], linear);
    }
    double free = scores.effects().freePeriods();
    double ofDiagonals =
        kurtosis * free / scores.effects().pass(Projection.View.ORIGINAL).periods();
    double[][] quadratic = new double[moments.count][];
    for (int a = 0; a < quadratic.length; a++) {
      quadratic[a] =
          Vectors.plusScaled(
              moments.traces[a],
              moments.traces[a][a] == 0 ? 0 : ofDiagonals,
              moments.diagonalProducts[a]);
      Vectors.scale(quadratic[a], sigma2 * sigma2 * free);
    }
    return new MomentVariance(quadratic, linear);
  }

  private static double[] excessKurtoses(
      Scores scores, List<Combination> residuals, Workers workers) {
    Projection effects = scores.effects();
    double free = (double) effects.freeObservations();
    double[] sigma2 =
        residuals.stream()
            .map(scores.columns()::of)
            .mapToDouble(e -> Vectors.dot(e, e) / free)
            .toArray();
    List<DescribedColumn> net = effects.net(residuals);
    Pass pass = effects.pass(Projection.View.ESTIMATED);
    Pass.Job<double[]> fourthPowers =
        block -> {
          double[] sums = new double[sigma2.length];
          block.forEach(
              period -> {
                for (int i = 0; i < sums.length; i++) {
                  double[] e = period.values(net.get(i));
                  double[] squares = Vectors.product(e, e);
                  sums[i] += Vectors.dot(squares, squares) / (sigma2[i] * sigma2[i]);
                }
              });
          return sums;
        };
    double normal = 3 * free * free / pass.units() / effects.freePeriods();
    double mixing = pass.units() * effects.fourthPowers();
    return Arrays.stream(pass.sum(fourthPowers, workers))
        .map(sum -> Math.max(-2, (sum - normal) / mixing))
        .toArray();
  }

  @Override
  public boolean assumesEqualVariances() {
    return true;
  }

  @Override
  public double smallSampleFactor(Projection effects, int coefficients, long divisor) {
    return (double) effects.freeObservations() / divisor;
  }

  @Override
  public String describe(Projection effects) {
    return "classical";
  }
}
