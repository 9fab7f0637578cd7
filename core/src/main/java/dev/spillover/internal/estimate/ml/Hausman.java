package dev.spillover.internal.estimate.ml;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.WeightingMatrix;
import dev.spillover.internal.effects.ColumnAndLag;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.effects.ShortFilter;
import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.estimate.TestStatistic;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Hausman's (1978) test of random against fixed effects, on all the coefficients that both have.
 *
 * <p>The fixed-effects estimates are taken one scoring step from the random-effects ones, and both
 * covariances at the latter. The statistic is then the sum of two score statistics, one from the
 * units' means and one from the deviations, so it is never negative and needs no second fit.
 */
public record Hausman(SumOfSquares squares, Point at, MeanSlopes slopes, Information information) {
  /** A part this far below its whole column is rounding. */
  private static final double ABSENT = 1e-10;

  private record Part(double statistic, int rank) {}

  /** Nothing if the two models have no coefficient in common, or the units are too few. */
  public Optional<TestResult> test() {
    Part among = part(true);
    Part within = part(false);
    int df = among.rank + within.rank - at.beta().length - at.spatial().size();
    return df <= 0 || among.rank >= squares.extent().units()
        ? Optional.empty()
        : Optional.of(
            TestStatistic.chiSquare(
                "hausman",
                "Against fixed effects (Hausman)",
                among.statistic + within.statistic,
                df));
  }

  /** The rank check takes entry 0 for a mean, which deviations do not have. */
  private static double[] cut(double[] column, int between, boolean means) {
    return means
        ? Arrays.copyOf(column, between)
        : Vectors.append(new double[1], Arrays.copyOfRange(column, between, column.length));
  }

  private Part part(boolean means) {
    ShortFilter filtering = squares.filtering();
    UnaryOperator<double[]> own = column -> cut(column, filtering.between(), means);
    LeastSquares regression = new LeastSquares();

    List<double[]> x = squares.filteredX(at.lambda(), at.theta());
    List<double[]> parts = x.stream().map(own).toList();
    List<Integer> present =
        IntStream.range(0, x.size())
            .filter(j -> Vectors.norm(parts.get(j)) > ABSENT * at.theta() * Vectors.norm(x.get(j)))
            .boxed()
            .toList();
    List<Integer> added =
        ShortColumns.extendByEach(regression, present.stream().map(parts::get).toList()).stream()
            .mapToObj(present::get)
            .toList();
    List<double[]> kept = added.stream().map(parts::get).toList();
    LeastSquares ofSlopes =
        LeastSquares.on(
            added.stream().map(j -> cut(slopes.x().get(j), slopes.between(), means)).toList());
    ColumnAndLag u = squares.disturbance(at.beta(), at.rho());
    double[] e = own.apply(filtering.apply(u, at.lambda(), at.theta()));
    double statistic = Math.max(0, Vectors.dot(e, e) - regression.sumOfSquares(e)) / at.sigma2();
    List<SpatialParameter> spatial = at.spatial();
    if (spatial.isEmpty()) {
      return new Part(statistic, kept.size());
    }
    double[] scores = new double[spatial.size()];
    double[][] variance = new double[scores.length][scores.length];
    for (int a = 0; a < scores.length; a++) {
      double[] fall =
          a == 0 && at.lag().isPresent()
              ? filtering.apply(squares.wy(), at.lambda(), at.theta())
              : filtering.fall(u, at.lambda(), at.theta());
      double meanOfG = spatial.get(a).traceG() / squares.extent().units();
      scores[a] = Vectors.dot(e, Vectors.plusScaled(own.apply(fall), -meanOfG, e)) / at.sigma2();
      Vectors.addScaled(
          variance[a], means ? 1 : squares.extent().periods() - 1, information.ofOnePeriod[a]);
    }
    double[] g = cut(slopes.g(), slopes.between(), means);
    scores[0] -= Vectors.dot(ofSlopes.coefficients(g), Vectors.dots(kept, e)) / at.sigma2();
    variance[0][0] += ofSlopes.sumOfSquares(g) / at.sigma2();
    double[] whitened = new WeightingMatrix(variance).whiten(scores);
    return new Part(statistic + Vectors.dot(whitened, whitened), kept.size() + whitened.length);
  }
}
