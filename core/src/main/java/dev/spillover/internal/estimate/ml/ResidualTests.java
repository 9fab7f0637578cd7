package dev.spillover.internal.estimate.ml;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.effects.Residuals;
import dev.spillover.internal.estimate.LagMoment;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.ResidualSums;
import dev.spillover.internal.estimate.ResidualSums.Part;
import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.sample.LagOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The tests of a likelihood's assumptions about its errors. */
final class ResidualTests {
  private ResidualTests() {}

  /** Serial correlation multiplies the variance of e'We by the inflation. */
  static List<TestResult> of(
      Problem problem,
      LikelihoodColumns data,
      Point at,
      Information information,
      Residuals residuals,
      double inflation) {
    boolean lagOnly = at.lag().isPresent() && at.error().isEmpty();
    Set<Part> parts = lagOnly ? Set.of(Part.BY_UNIT, Part.LAGGED) : Set.of(Part.BY_UNIT);
    ResidualSums sums =
        problem.spec().isPanel()
            ? ResidualSums.of(problem, data.disturbance(at), at.errorFilter(), at.theta(), parts)
            : ResidualSums.of(residuals.errors().get(), problem.raw(), parts, problem.workers());
    List<TestResult> tests = new ArrayList<>();
    if (lagOnly) {
      spatialErrors(problem, sums, at, information, inflation).ifPresent(tests::add);
    }
    if (!at.spatial().isEmpty()) {
      sums.varianceByLinks(at.spatial().get(0).filter().w(), problem.raw()).ifPresent(tests::add);
    }
    tests.addAll(sums.ofPanel(problem));
    return tests;
  }

  /**
   * The LM test of λ = 0 in the lag model (Anselin 1988); nothing if the data cannot tell λ from ρ.
   */
  private static Optional<TestResult> spatialErrors(
      Problem problem, ResidualSums sums, Point at, Information information, double inflation) {
    LagMoment moment = LagMoment.of(problem);
    double periods = problem.effects().freePeriods();
    double score =
        sums.lagged() * problem.effects().freeObservations() / sums.squares()
            - periods * moment.mean();
    double shared =
        periods * (information.withLinks - lostWithMeans(problem, at.lag().orElseThrow(), moment));
    int rho = at.beta().length;
    double variance =
        periods * moment.variance() - shared * shared * information.covariance[rho][rho];
    return moment.testOfResiduals(score, variance / periods, periods * inflation);
  }

  /** How much less tr(G(W + W')) is with J on both sides of each, and with σ² estimated. */
  private static double lostWithMeans(Problem problem, SpatialParameter rho, LagMoment moment) {
    if (!problem.effects().centresPeriods()) {
      return 0;
    }
    return Interpolation.at(
            problem,
            rho,
            ResidualTests.class,
            node -> new double[] {lostAt(problem, node, moment)},
            values -> new double[] {Math.abs(values[0]) + moment.variance()})
        .map(values -> values[0])
        .orElseGet(() -> lostAt(problem, rho, moment));
  }

  private static double lostAt(Problem problem, SpatialParameter rho, LagMoment moment) {
    LagOperator w = problem.lag();
    int n = w.size();
    double[] margins = Vectors.plusScaled(w.sums(false), 1, w.sums(true));
    double[] right = rho.filter().solve(w.sums(false), false, problem.workers());
    double[] left = rho.filter().solve(w.sums(true), true, problem.workers());
    double whole = Vectors.mean(right);
    return Vectors.dot(margins, Vectors.plusScaled(left, 1, right)) / n
        - whole * Vectors.mean(margins)
        + 2 * (rho.traceG() - whole) * moment.mean() / (n - 1);
  }
}
