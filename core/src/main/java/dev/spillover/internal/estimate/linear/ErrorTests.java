package dev.spillover.internal.estimate.linear;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.LevelProbes;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.estimate.LagMoment;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Rejections;
import dev.spillover.internal.estimate.ResidualSums;
import dev.spillover.internal.estimate.ResidualSums.Part;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.estimate.Variance;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The tests of an instrumented equation's errors. They use the residuals of 2SLS whatever the
 * method, since GMM has already made e'We small.
 */
public final class ErrorTests {
  private ErrorTests() {}

  /** e'We, and Z'(W + W')e. */
  private record Lagged(double product, double[] slopes) {}

  /** Whether Anselin and Kelejian's test applies. */
  private static boolean testsSpatialErrors(Problem problem) {
    return (problem.form().estimatesRho() || problem.spec().diagnosis())
        && !problem.form().hasError()
        && problem.variance().reach() == Variance.Reach.NOTHING
        && (!problem.effects().centresPeriods() || problem.lag().facts().rowSums().allEqual())
        // Under unequal variances each absorbed effect leaves the mean of e'We in doubt.
        && (problem.variance().assumesEqualVariances()
            || problem.absorbedRank() <= Math.sqrt((double) problem.effects().freeObservations()));
  }

  /**
   * The first lags that the pass must take in for that test. An uneven sample lags its residuals
   * instead.
   */
  static List<SeriesColumn> lags(Problem problem, List<SeriesColumn> columns) {
    List<SeriesColumn> lags = new ArrayList<>();
    boolean needed = testsSpatialErrors(problem) && !problem.isUneven();
    for (SeriesColumn column : needed ? columns : List.<SeriesColumn>of()) {
      if (!isOwnLag(problem, column)) {
        lags.add(column.lagged(0));
      }
    }
    return lags;
  }

  /** Up to a factor, as the constant is where the rows have one sum. */
  private static boolean isOwnLag(Problem problem, SeriesColumn column) {
    return column.equals(SeriesColumn.ONE) && problem.lag().facts().rowSums().allEqual();
  }

  /** Ω is the variance of the moments at that regression. */
  public static List<TestResult> of(
      InstrumentedEquations data,
      Equation equation,
      IvRegression regression,
      MomentVariance omega) {
    Problem problem = data.problem;
    boolean spatial = testsSpatialErrors(problem);
    boolean robust = !problem.variance().assumesEqualVariances();
    Combination u = equation.residual(regression.coefficients);
    Set<Part> parts = EnumSet.noneOf(Part.class);
    if (spatial && robust) {
      parts.add(Part.LAGGED_VARIANCE);
    }
    if (spatial && problem.isUneven()) {
      parts.add(Part.LAGGED);
    }
    Optional<ResidualSums> sums =
        parts.isEmpty()
            ? Optional.empty()
            : Optional.of(
                ResidualSums.of(
                    problem,
                    problem.effects().errors(u, Filter.NONE, 1, problem.workers()),
                    parts,
                    problem.isUneven() ? equation.rightSide() : List.of()));
    List<TestResult> tests = new ArrayList<>();
    if (spatial) {
      Lagged lagged =
          problem.isUneven()
              ? new Lagged(sums.orElseThrow().lagged(), sums.orElseThrow().slopes())
              : onShortColumns(data, equation, regression);
      anselinKelejian(data, equation, regression, omega, lagged, sums.filter(any -> robust))
          .ifPresent(tests::add);
    }
    tests.addAll(
        sums.map(own -> own.ofPanel(problem))
            .orElseGet(() -> ResidualSums.panelTests(problem, u, Filter.NONE, 1)));
    return tests;
  }

  private static Lagged onShortColumns(
      InstrumentedEquations data, Equation equation, IvRegression regression) {
    double[] e = regression.residual;
    List<double[]> lagged = new ArrayList<>();
    for (SeriesColumn column : equation.columns()) {
      lagged.add(
          isOwnLag(data.problem, column)
              ? Vectors.scaled(
                  data.columns.of(column), data.problem.lag().facts().rowSums().common())
              : data.columns.of(column.lagged(0)));
    }
    double[] laggedE =
        Vectors.combine(e.length, lagged, equation.residual(regression.coefficients).weights());
    return new Lagged(
        Vectors.dot(e, laggedE),
        Vectors.plusScaled(
            Vectors.dots(data.columns.of(equation.rightSide()), laggedE),
            1,
            Vectors.dots(lagged.subList(1, lagged.size()), e)));
  }

  /** What a sum over the links of e²e² estimates under errors of variance 1. */
  private static double independentSquares(Problem problem) {
    if (problem.isUneven()) {
      return problem.probes(LevelProbes.ROUGH).independentSquares(problem.workers());
    }
    SpatialOperator w = problem.lag().facts();
    return (w.squaredNorm() + w.traceOfSquare())
        * Math.pow(problem.effects().freePeriods(), 2)
        / problem.raw().periods();
  }

  /**
   * Moran's test where some regressors are endogenous (Anselin and Kelejian 1997). The variance of
   * e'We gains a'Va, for a = Z'(W + W')e and the covariance V of the estimates.
   */
  private static Optional<TestResult> anselinKelejian(
      InstrumentedEquations data,
      Equation equation,
      IvRegression regression,
      MomentVariance omega,
      Lagged lagged,
      Optional<ResidualSums> robust) {
    Projection effects = data.problem.effects();
    LagMoment moment = LagMoment.of(data.problem);
    double[] e = regression.residual;
    double sigma2 = Vectors.dot(e, e) / effects.freeObservations();
    double shift = moment.mean() * effects.freePeriods() / effects.freeObservations();
    double[] gradient =
        Vectors.plusScaled(
            lagged.slopes, -2 * shift, Vectors.dots(data.columns.of(equation.rightSide()), e));
    double[] throughMoments =
        Vectors.combine(omega.linear().length, regression.influence(), gradient);
    double fourthPowers =
        robust
            .map(sums -> sums.laggedVariance() / independentSquares(data.problem))
            .orElse(sigma2 * sigma2);
    double variance =
        fourthPowers * effects.freePeriods() * moment.variance()
            + Vectors.dot(throughMoments, Vectors.dots(List.of(omega.linear()), throughMoments));
    double score = lagged.product - shift * Vectors.dot(e, e);
    return variance > 0
        ? Optional.of(
            TestStatistic.chiSquare(
                Rejections.ANSELIN_KELEJIAN,
                "No spatial errors left (Anselin-Kelejian)",
                score * score / variance,
                1))
        : Optional.empty();
  }
}
