package dev.spillover.internal.estimate.linear;

import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Determination;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.estimate.Maximum;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.ResidualSums;
import dev.spillover.internal.estimate.Sandwich;
import dev.spillover.internal.estimate.Scores;
import dev.spillover.internal.estimate.SimplerModels;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.estimate.Wald;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.specification.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * y = Xβ + e, where X may hold lagged regressors. β minimises e'e. σ² is e'e over the observations
 * less the effects and the coefficients.
 */
public final class OrdinaryLeastSquares {
  public static final Method<Estimation> METHOD =
      new Method<>(
          "least squares",
          "least squares",
          Method.Needs.NOTHING,
          r -> r.by(Estimator.ML) && !r.needsLogDeterminant() && r.effects != Effects.RANDOM,
          List.of(Rule.JOINT, Rule.INSTRUMENTS, Rule.TRANSFORM),
          problem -> new OrdinaryLeastSquares(problem).estimate());

  private final Problem problem;
  private final ShortColumns columns;
  private final LeastSquares regression = new LeastSquares();
  private final Equation equation;
  private final double[] y;
  private final double sumOfSquares;
  private final int residualDf;

  /** 1 if there is an intercept, which is then the first column, or else 0. */
  private final int intercepts;

  private OrdinaryLeastSquares(Problem problem) {
    this.problem = problem;
    columns = problem.effects().compress(problem.equation().withOutcome(), problem.workers());
    equation = problem.independent(problem.equation(), columns, regression);
    y = columns.of(equation.response());
    sumOfSquares = regression.sumOfSquares(y);
    residualDf =
        Math.toIntExact(problem.effects().freeObservations() - equation.coefficients().size());
    intercepts = equation.rightSide().contains(SeriesColumn.ONE) ? 1 : 0;
  }

  private Estimation estimate() {
    double[] beta = regression.coefficients(y);
    Combination u = equation.residual(beta);
    Sandwich.Bread bread =
        problem.bread(Vectors.transpose(regression.inverseTriangle()), residualDf);
    MomentVariance[][] middle =
        problem.middle(
            columns, new Scores.Instruments(equation.rightSide(), regression), List.of(u));
    if (problem.spec().isPanel() || problem.spec().effects().areFixed()) {
      problem.notes().detail("Effects", problem.spec().effects().describe());
    }
    problem.describeStandardErrors();

    Coefficients coefficients =
        Coefficients.of(List.of(equation), beta, Sandwich.of(List.of(bread), middle))
            .withResidualDf(residualDf);
    // It could not be compared with that of any spatial model on these rows.
    boolean hasLikelihood =
        !problem.isUneven()
            || (!problem.spec().effects().areFixed() && problem.sample().fitsEveryRow());
    List<TestResult> tests = new ArrayList<>();
    if (hasLikelihood) {
      testOfLags().ifPresent(tests::add);
    } else if (problem.variance().assumesEqualVariances()) {
      tests.addAll(SimplerModels.waldTests(problem, coefficients));
    }
    testOfSlopes(middle[0][0].linear(), bread.factor()).ifPresent(tests::add);
    tests.addAll(ResidualSums.panelTests(problem, u, Filter.NONE, 1));
    FittedEquation fitted =
        new FittedEquation(
            sumOfSquares / residualDf,
            FittedEquation.pseudoR2(columns.of(equation.outcome()), columns.of(u)),
            problem.residuals(equation, u, Filter.NONE, 1),
            List.copyOf(tests),
            List.of(),
            Optional.of(determination()));
    Maximum maximum =
        new Maximum(
            logLikelihood(sumOfSquares),
            OptionalDouble.empty(),
            OptionalDouble.empty(),
            Optional.empty(),
            Optional.empty());
    return new Estimation(
        coefficients, List.of(fitted), Map.of(), Optional.of(maximum).filter(any -> hasLikelihood));
  }

  private double logLikelihood(double squares) {
    return Maximum.normalLogLikelihood(
        squares,
        problem.spec().effects().correction() == Correction.NONE
            ? problem.raw().observations()
            : problem.effects().freeObservations());
  }

  private Optional<TestResult> testOfLags() {
    List<SeriesColumn> unlagged = equation.keeping(x -> !x.isDurbinTerm()).rightSide();
    int lags = equation.coefficients().size() - unlagged.size();
    if (lags == 0 || !problem.variance().assumesEqualVariances()) {
      return Optional.empty();
    }
    double simpler = logLikelihood(LeastSquares.on(columns.of(unlagged)).sumOfSquares(y));
    return Optional.of(
        TestStatistic.likelihoodRatio(ModelType.OLS, logLikelihood(sumOfSquares), simpler, lags));
  }

  /**
   * Wald's test that all coefficients but the intercept are zero, which under equal variances is
   * the usual F. It is made on y's coordinates in the orthonormal basis, so collinear regressors
   * cost no digits.
   *
   * @param variance that of the coordinates, before the factor for small samples
   */
  private Optional<TestResult> testOfSlopes(double[][] variance, double factor) {
    return Wald.of(
        "f",
        "F that all slopes are zero",
        Vectors.scaled(regression.coordinates(y), 1 / Math.sqrt(factor)),
        variance,
        IntStream.range(intercepts, variance.length).toArray(),
        OptionalInt.of(problem.variance().degreesOfFreedom().orElse(residualDf)));
  }

  private Determination determination() {
    long count = problem.raw().observations();
    if (!problem.spec().effects().areFixed()) {
      double left = unexplained(y, intercepts);
      return new Determination(
          1 - left, 1 - left * (count - intercepts) / residualDf, OptionalDouble.empty());
    }
    Projection none = view -> problem.raw();
    double left =
        unexplained(
            none.compress(List.of(equation.response()), problem.workers()).of(equation.response()),
            1);
    return new Determination(
        1 - left, 1 - left * (count - 1) / residualDf, OptionalDouble.of(1 - unexplained(y, 0)));
  }

  /** e'e over the squares of a short column from this entry on. Entry 0 is its mean. */
  private double unexplained(double[] response, int from) {
    double[] variation = Arrays.copyOfRange(response, from, response.length);
    return Math.min(1, sumOfSquares / Vectors.dot(variation, variation));
  }
}
