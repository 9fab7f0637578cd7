package dev.spillover.internal.estimate.gmm;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sparse.SquaredWeights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Adds up the covariances that the quadratic moments have within each period.
 *
 * @param first the squares of the first period's weights, which are often those of all
 */
record PeriodSums(PairedRows rows, SquaredWeights first) implements Serializable {
  /** For errors of variance 1. It reads no data. */
  double[][] ofEqualVariances(Workers workers) {
    Pass pass = rows.pass();
    double[] variances = Arrays.stream(rows.shares()).map(share -> 1 - share).toArray();
    return total(
            workers.map(
                pass.blocks(),
                (block, team) -> {
                  InBlock sums = new InBlock(1, team);
                  for (int t = pass.start(block); t < pass.start(block + 1); t++) {
                    team.stopIfCancelled();
                    sums.moveTo(t);
                    sums.add(0, variances);
                  }
                  return sums.byPair;
                }))
        .get(0);
  }

  /** By pair of residuals, whose products stand for their covariances. */
  List<double[][]> ofResiduals(List<DescribedColumn> residuals, Workers workers) {
    int size = residuals.size();
    Pass.Job<double[][][]> job =
        block -> {
          InBlock sums = new InBlock(size * size, block.workers());
          block.forEach(
              period -> {
                sums.moveTo(period.index());
                List<double[]> e = residuals.stream().map(period::values).toList();
                int[] fitted = period.units().fitted();
                double lost = sums.forms.squaresLost();
                for (int pair = 0; pair < size * size; pair++) {
                  double[] products = Vectors.product(e.get(pair / size), e.get(pair % size));
                  double[] byUnit = new double[rows.pass().units()];
                  for (int row = 0; row < fitted.length; row++) {
                    byUnit[fitted[row]] = lost * products[row];
                  }
                  sums.add(pair, byUnit);
                }
              });
          return sums.byPair;
        };
    return total(rows.pass().run(job, workers));
  }

  private static List<double[][]> total(List<double[][][]> blocks) {
    double[][][] total = blocks.get(0);
    for (double[][][] block : blocks.subList(1, blocks.size())) {
      IntStream.range(0, total.length).forEach(pair -> addTo(total[pair], block[pair]));
    }
    return List.of(total);
  }

  private static void addTo(double[][] sum, double[][] part) {
    IntStream.range(0, sum.length).forEach(a -> Vectors.addScaled(sum[a], 1, part[a]));
  }

  private final class InBlock {
    private final double[][][] byPair;
    private final PeriodForms forms;
    private final Workers workers;
    private List<LagOperator> weights = rows.weights(0);
    private SquaredWeights squares = first;

    InBlock(int pairs, Workers workers) {
      byPair = new double[pairs][rows.moments()][rows.moments()];
      forms = new PeriodForms(rows, workers);
      this.workers = workers;
    }

    void moveTo(int period) {
      forms.moveTo(period);
      if (!weights.equals(rows.weights(period))) {
        weights = rows.weights(period);
        squares = LagOperator.squares(weights, true, workers);
      }
    }

    void add(int pair, double[] variances) {
      addTo(byPair[pair], forms.covariances(variances, squares));
    }
  }
}
