package dev.spillover.internal.estimate;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.effects.LevelProbes;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.Optional;

/**
 * The mean and variance of e'We in one period, for independent errors of variance 1. With period
 * effects JWJ stands for W, and the variance is net of what estimating σ² takes. An uneven sample
 * has PWP among its fitted rows, and both are its totals over {@link Projection#freePeriods}.
 *
 * @param variance NaN where the effects leave nothing of W
 */
public record LagMoment(double mean, double variance) {
  public static LagMoment of(Problem problem) {
    if (problem.isUneven()) {
      return of(problem, problem.probes(LevelProbes.ROUGH).traces(problem.workers()));
    }
    SpatialOperator w = problem.lag().facts();
    double trace = w.squaredNorm() + w.traceOfSquare();
    if (!problem.effects().centresPeriods()) {
      return new LagMoment(0, trace);
    }
    double[] margins = Vectors.plusScaled(problem.lag().sums(false), 1, problem.lag().sums(true));
    double mean = -w.sum() / w.size();
    double rest =
        trace
            + 2 * mean * mean * (1 - 1.0 / (w.size() - 1))
            - Vectors.dot(margins, margins) / w.size();
    return new LagMoment(mean, rest > 1e-10 * trace ? rest : Double.NaN);
  }

  /** On an uneven sample. */
  public static LagMoment of(Problem problem, LevelProbes.Traces traces) {
    double rest =
        traces.squares()
            - 2 * traces.trace() * traces.trace() / problem.effects().freeObservations();
    int periods = problem.effects().freePeriods();
    return new LagMoment(
        traces.trace() / periods,
        rest > 1e-6 * Math.max(1, traces.squares()) ? rest / periods : Double.NaN);
  }

  /**
   * The LM test of λ = 0 in the lag model, where ρ leaves a period this much of the variance;
   * nothing if the data cannot tell λ from ρ.
   */
  public Optional<TestResult> testOfResiduals(double score, double left, double periods) {
    return left > 1e-4 * variance
        ? Optional.of(
            TestStatistic.chiSquare(
                Rejections.RESIDUAL_LM,
                "No spatial errors left (LM)",
                score * score / left / periods,
                1))
        : Optional.empty();
  }
}
