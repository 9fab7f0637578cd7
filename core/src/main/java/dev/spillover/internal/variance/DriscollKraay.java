package dev.spillover.internal.variance;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Rows;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.VarianceMessage;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Errors that may be correlated across all units: Newey and West's sum over the periods' totals of
 * s (Driscoll and Kraay 1998).
 */
final class DriscollKraay extends Correlated {
  private static final int FEW_PERIODS = 50;

  private final int periods;
  private final int lags;

  DriscollKraay(int periods, @Nullable Integer lags, Notes notes) {
    this.periods = periods;
    this.lags = Objects.requireNonNullElse(lags, (int) Math.sqrt(Math.sqrt(periods)));
    if (periods < 2) {
      throw VarianceMessage.ONE_PERIOD.error();
    }
    if (periods < FEW_PERIODS) {
      notes.warn(VarianceMessage.FEW_PERIODS.of(periods));
    }
  }

  @Override
  double[][] sum(Rows rows, Pass pass, Workers workers) {
    Pass.Job<List<double[]>> job = block -> block.map(rows::total);
    List<double[]> totals = pass.run(job, workers).stream().flatMap(List::stream).toList();
    totals.forEach(total -> rows.rotate(total, 0));
    double[][] sum = DenseProducts.inner(Vectors.transpose(totals));
    for (int t = 1; t < totals.size(); t++) {
      workers.stopIfCancelled();
      for (int lag = 1; lag <= Math.min(t, lags); lag++) {
        addLagged(sum, lag, lags, totals.get(t), totals.get(t - lag), sum.length);
      }
    }
    return sum;
  }

  @Override
  public double smallSampleFactor(Projection effects, int coefficients, long divisor) {
    return factor(periods, effects, coefficients, List.of());
  }

  @Override
  public String describe(Projection effects) {
    return "Driscoll-Kraay, with " + Words.count(lags, "lag");
  }

  @Override
  public Reach reach() {
    return Reach.OTHER_UNITS;
  }

  @Override
  public OptionalInt degreesOfFreedom() {
    return OptionalInt.of(periods - 1);
  }
}
