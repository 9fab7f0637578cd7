package dev.spillover.internal.model;

import dev.spillover.Fit;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.design.Problem;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.linear.OrdinaryLeastSquares;
import dev.spillover.internal.ml.MaximumLikelihood;
import dev.spillover.internal.result.Estimation;
import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.List;

/** Takes a specification to its estimator. */
public final class Fitter {
  private Fitter() {}

  public static Fit fit(Specification spec, ColumnTable table, List<SpatialWeights> weights) {
    Combinations.check(spec, weights.size());
    return Calls.onThreads(
        spec.threads,
        workers -> {
          Problem problem = Problem.of(spec, table, weights, workers);
          Estimation estimation =
              spec.hasLag() || spec.hasError()
                  ? MaximumLikelihood.estimate(problem)
                  : OrdinaryLeastSquares.estimate(problem);
          return new FittedModel(problem, estimation);
        });
  }
}
