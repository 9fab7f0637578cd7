package dev.spillover.internal.estimate.adjusted;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.estimate.Heteroskedasticity;
import dev.spillover.internal.estimate.LagMoment;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.ResidualSums;
import dev.spillover.internal.estimate.SquaredErrors;
import dev.spillover.internal.sample.LagOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The tests of the errors of a fit by the adjusted score. */
final class ScoreTests {
  private ScoreTests() {}

  /**
   * What an estimated ρ does to e'We.
   *
   * @param squares tr(PWPW) + tr(PWPW')
   * @param shared tr(P(W + W')PG)
   * @param reach 2/J less ρ's variance, for the slope J of its score
   */
  record OfRho(double squares, double shared, double reach) {}

  /** Whether the model has ρ alone, and its score is adjusted. */
  static boolean testsSpatialErrors(ScoreColumns data) {
    return !data.problem.form().hasError()
        && (data.isCorrected() || !data.problem.spec().effects().areFixed());
  }

  static List<TestResult> of(
      ScoreColumns data, Spreads point, ScoreColumns.Errors at, OfRho ofRho) {
    Problem problem = data.problem;
    // The tests know the plain effects, and λ turns them.
    double[] stacked =
        data.turns() ? data.plain.project(List.of(at.e()), 1e-8, problem.workers()).get(0) : at.e();
    double lost =
        Math.max(
            0,
            data.observations * (1 - Vectors.dot(stacked, stacked) / Vectors.dot(at.e(), at.e())));
    double[] e = Vectors.gather(stacked, data.plain.fitted());
    List<TestResult> tests = new ArrayList<>();
    SquaredErrors squares = new SquaredErrors(problem, e, lost);
    if (!problem.spec().isPanel()) {
      Heteroskedasticity.koenker(squares.ofRegressors(problem, data.regressors.rightSide()))
          .ifPresent(tests::add);
    }
    LagOperator w = point.parameters.get(0).w();
    if (testsSpatialErrors(data)) {
      spatialErrors(
              problem,
              Vectors.dot(stacked, w.times(stacked, false, problem.workers())) / Vectors.dot(e, e),
              at.slopes()[0],
              ofRho)
          .ifPresent(tests::add);
    }
    squares
        .byLinks(Vectors.gather(w.squaredSums(false), data.plain.fitted()))
        .ifPresent(tests::add);
    if (problem.spec().isPanel()) {
      int[] firsts = problem.raw().firstObservations();
      Projection.PeriodVector errors =
          period -> Arrays.copyOfRange(e, firsts[period.index()], firsts[period.index() + 1]);
      tests.addAll(ResidualSums.of(problem, errors, Set.of(), List.of()).ofPanel(problem, lost));
    }
    return List.copyOf(tests);
  }

  /**
   * From e'We/e'e and tr(PG). The squares come from the same probes as what ρ takes of them, since
   * little may be left.
   */
  private static Optional<TestResult> spatialErrors(
      Problem problem, double ratio, double traceG, OfRho rho) {
    LagMoment moment = LagMoment.of(problem);
    int periods = problem.effects().freePeriods();
    double free = (double) problem.effects().freeObservations();
    double trace = periods * moment.mean();
    double shared = rho.shared - 2 * trace * traceG / free;
    double variance = rho.squares - 2 * trace * trace / free - shared * shared * rho.reach;
    return moment.testOfResiduals(free * ratio - trace, variance / periods, periods);
  }
}
