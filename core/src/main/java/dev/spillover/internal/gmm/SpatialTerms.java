package dev.spillover.internal.gmm;

import dev.spillover.LogDetMethod;
import dev.spillover.internal.design.Design;
import dev.spillover.internal.design.Lag;
import dev.spillover.internal.design.Problem;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.result.Estimation;
import dev.spillover.internal.result.Multipliers;
import dev.spillover.internal.sparse.Csr;
import dev.spillover.internal.spectral.LagSum;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.Range;
import java.util.Arrays;
import java.util.List;

/**
 * What follows from estimates of ρ and λ that no search kept inside their intervals: warnings now,
 * and impacts on first request, since those cost factorisations.
 */
final class SpatialTerms {
  private static final String WITHHELD =
      "the impacts are withheld, since the model has no meaning at these estimates";

  private SpatialTerms() {}

  static void report(Equation equation, double[] delta, Estimation estimation) {
    Problem problem = equation.problem;
    Specification spec = problem.spec();
    Network network = problem.lag().network();
    double[] rhos = Arrays.copyOfRange(delta, equation.regressors.size(), equation.z.size());
    if (rhos.length == 0 && spec.hasDurbin()) {
      estimation.multipliers = () -> Multipliers.withoutLag(network.operator());
    } else if (rhos.length > 1) {
      reportSeveral(problem, rhos, estimation);
    } else if (rhos.length == 1 && isInside(problem, network, Design.RHO, rhos[0], estimation)) {
      estimation.multipliers = () -> multipliers(spec, network, rhos[0]);
      if (spec.logDet == LogDetMethod.CHEBYSHEV || spec.logDet == LogDetMethod.MC) {
        problem
            .notes()
            .detail(
                "Log-determinant",
                "for the impacts: "
                    + network.logDet(spec.logDet, spec.seed, problem.workers()).describe(rhos[0]));
      }
    } else if (rhos.length == 1) {
      problem.notes().warn(WITHHELD);
    }
  }

  /** Records a parameter's interval, and warns if the estimate is near an end or beyond it. */
  static boolean isInside(
      Problem problem, Network network, String name, double value, Estimation estimation) {
    Range range =
        network.intervalNear(
            value,
            network.logDet(problem.spec().logDet, problem.spec().seed, problem.workers()),
            problem.workers());
    estimation.intervals.put(name, range);
    range.edgeWarning(name, value).ifPresent(problem.notes()::warn);
    return range.contains(value);
  }

  private static Multipliers multipliers(Specification spec, Network network, double rho) {
    return Calls.onThreads(
        spec.threads,
        workers -> {
          LogDetSource source = network.logDet(spec.logDet, spec.seed, workers);
          source.overview();
          return Multipliers.of(
              network.operator(),
              rho,
              source.near(rho).curve(),
              () -> source.resolvent(rho),
              workers);
        });
  }

  private static void reportSeveral(Problem problem, double[] rhos, Estimation estimation) {
    List<Csr> weights = problem.lags().stream().map(Lag::matrixByObservation).toList();
    LagSum sum = new LagSum(weights, rhos, problem.workers());
    String reach =
        "the real parts of the eigenvalues of the sum of each rho times its W must be below 1, and are at most "
            + Words.number(sum.reach(), 4);
    problem.notes().detail("Range of rho", reach);
    if (sum.reach() > 1 - Range.EDGE) {
      problem
          .notes()
          .warn(
              "the estimates of rho are "
                  + (sum.reach() < 1 ? "at the edge of" : "outside")
                  + " their interval: "
                  + reach);
    }
    int threads = problem.spec().threads;
    if (sum.reach() < 1) {
      estimation.multipliers =
          () ->
              Calls.onThreads(
                  threads,
                  workers -> Multipliers.of(weights, rhos, sum.derivatives(workers), workers));
    } else {
      problem.notes().warn(WITHHELD);
    }
  }
}
