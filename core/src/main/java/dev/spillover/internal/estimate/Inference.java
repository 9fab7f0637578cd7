package dev.spillover.internal.estimate;

import dev.spillover.Estimate;
import dev.spillover.internal.dense.Semidefinite;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Phrase;
import dev.spillover.internal.text.VarianceMessage;
import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes any estimator's covariance one that can be used, and judges it by the variance's
 * distribution.
 */
public final class Inference {
  /** A negative eigenvalue of the correlations that is smaller than this is rounding. */
  private static final double ROUNDING = 1e-10;

  private Inference() {}

  public static Estimation under(Problem problem, Estimation found) {
    Variance variance = problem.variance();
    Coefficients given = found.coefficients();
    Coefficients usable =
        variance
            .ifIndefinite()
            .map(remedy -> repaired(given, remedy, problem.notes()))
            .orElse(given);
    OptionalInt df = variance.degreesOfFreedom();
    return new Estimation(
        df.isPresent() ? usable.withResidualDf(df.getAsInt()) : usable,
        found.equations(),
        found.intervals(),
        found.maximum(),
        found.approximationError());
  }

  /**
   * It is scaled to correlations first, since otherwise the repair would depend on the columns'
   * units.
   */
  private static Coefficients repaired(Coefficients given, Phrase remedy, Notes notes) {
    double[][] v = given.copyOfCovariance();
    List<String> names = given.estimates().stream().map(Estimate::name).toList();
    int[] negative = IntStream.range(0, v.length).filter(j -> v[j][j] < 0).toArray();
    for (int j : negative) {
      Arrays.fill(v[j], Double.NaN);
      Stream.of(v).forEach(row -> row[j] = Double.NaN);
    }
    int[] kept = IntStream.range(0, v.length).filter(j -> v[j][j] > 0).toArray();
    double[] scales = Arrays.stream(kept).mapToDouble(j -> Math.sqrt(v[j][j])).toArray();
    double[][] correlations = new double[kept.length][kept.length];
    for (int a = 0; a < kept.length; a++) {
      for (int b = 0; b < kept.length; b++) {
        correlations[a][b] = v[kept[a]][kept[b]] / scales[a] / scales[b];
      }
    }
    Optional<double[][]> nearest = Semidefinite.nearest(correlations, ROUNDING);
    for (int a = 0; nearest.isPresent() && a < kept.length; a++) {
      for (int b = 0; b < kept.length; b++) {
        v[kept[a]][kept[b]] = nearest.get()[a][b] * (scales[a] * scales[b]);
      }
    }
    if (negative.length > 0) {
      notes.warn(
          VarianceMessage.NEGATIVE_VARIANCE.of(
              Words.list(Arrays.stream(negative).mapToObj(names::get).toList()), remedy));
    } else if (nearest.isPresent()) {
      notes.warn(VarianceMessage.INDEFINITE.of(remedy));
    }
    return Coefficients.named(
        names,
        given.roles(),
        given.estimates().stream().mapToDouble(Estimate::estimate).toArray(),
        v);
  }
}
