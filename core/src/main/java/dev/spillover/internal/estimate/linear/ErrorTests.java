package dev.spillover.internal.estimate.linear;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.estimate.LagMoment;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Rejections;
import dev.spillover.internal.estimate.ResidualSums;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.estimate.Variance;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The tests of an instrumented equation's errors. They use the residuals of 2SLS whatever the
 * method, since GMM has already made e'We small.
 */
public final class ErrorTests {
  private ErrorTests() {}

  /**
   * Whether a pass should take in the first lag of each column, for Anselin and Kelejian's test.
   */
  private static boolean needLags(Problem problem) {
    return (problem.form().estimatesRho() || problem.spec().diagnosis())
        && !problem.form().hasError()
        && problem.variance().reach() == Variance.Reach.NOTHING
        && !problem.isUneven()
        && (!problem.effects().centresPeriods() || problem.lag().facts().rowSums().allEqual());
  }

  /** The first lags that the pass must take in for that test. */
  static List<SeriesColumn> lags(Problem problem, List<SeriesColumn> columns) {
    List<SeriesColumn> lags = new ArrayList<>();
    for (SeriesColumn column : needLags(problem) ? columns : List.<SeriesColumn>of()) {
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
    boolean spatial = needLags(problem);
    boolean robust = spatial && !problem.variance().assumesEqualVariances();
    Combination u = equation.residual(regression.coefficients);
    Optional<ResidualSums> sums =
        robust
            ? Optional.of(
                ResidualSums.of(
                    problem, u, Filter.NONE, 1, Set.of(ResidualSums.Part.LAGGED_VARIANCE)))
            : Optional.empty();
    List<TestResult> tests = new ArrayList<>();
    if (spatial) {
      anselinKelejian(data, equation, regression, omega, sums).ifPresent(tests::add);
    }
    tests.addAll(
        sums.map(own -> own.ofPanel(problem))
            .orElseGet(() -> ResidualSums.panelTests(problem, u, Filter.NONE, 1)));
    return tests;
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
      Optional<ResidualSums> robust) {
    Projection effects = data.problem.effects();
    LagMoment moment = LagMoment.of(data.problem);
    double[] e = regression.residual;
    List<double[]> z = data.columns.of(equation.rightSide());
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
    double sigma2 = Vectors.dot(e, e) / effects.freeObservations();
    double shift = moment.mean() * effects.freePeriods() / effects.freeObservations();
    double[] gradient =
        Vectors.plusScaled(
            Vectors.dots(z, Vectors.plusScaled(laggedE, -2 * shift, e)),
            1,
            Vectors.dots(lagged.subList(1, lagged.size()), e));
    double[] throughMoments =
        Vectors.combine(omega.linear().length, regression.influence(), gradient);
    SpatialOperator w = data.problem.lag().facts();
    double fourthPowers =
        robust
            .map(
                sums ->
                    sums.laggedVariance()
                        / (w.squaredNorm() + w.traceOfSquare())
                        * data.problem.raw().periods()
                        / effects.freePeriods())
            .orElse(sigma2 * sigma2 * effects.freePeriods());
    double variance =
        fourthPowers * moment.variance()
            + Vectors.dot(throughMoments, Vectors.dots(List.of(omega.linear()), throughMoments));
    double score = Vectors.dot(e, laggedE) - shift * Vectors.dot(e, e);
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
