package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.Impact;
import dev.spillover.internal.dense.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The one impacts routine, with standard errors by the delta method. */
public final class Impacts {
  private record Effects(String name, Estimate direct, Estimate indirect, Estimate total)
      implements Impact {}

  /** An impact, and its gradient in the coefficients. */
  private record Effect(double value, double[] gradient) {
    Effect minus(Effect other) {
      return new Effect(value - other.value, Vectors.plusScaled(gradient, -1, other.gradient));
    }

    Estimate estimate(String name, double[][] covariance) {
      // Only the entries in use, so that an undefined variance of λ does not spread.
      int[] used = IntStream.range(0, gradient.length).filter(j -> gradient[j] != 0).toArray();
      double variance = 0;
      for (int i : used) {
        for (int j : used) {
          variance += gradient[i] * covariance[i][j] * gradient[j];
        }
      }
      return new NormalEstimate(name, value, Math.sqrt(Math.max(0, variance)));
    }
  }

  private Impacts() {}

  public static List<Impact> of(Coefficients coefficients, Multipliers multipliers) {
    List<Impact> impacts = new ArrayList<>();
    double[][] covariance = coefficients.covariance();
    coefficients
        .lagOf()
        .forEach(
            (name, indices) -> {
              Effect direct =
                  effect(coefficients, indices, multipliers.ownDirect(), multipliers.lagDirect());
              Effect total =
                  effect(coefficients, indices, multipliers.ownTotal(), multipliers.lagTotal());
              impacts.add(
                  new Effects(
                      name,
                      direct.estimate(name, covariance),
                      total.minus(direct).estimate(name, covariance),
                      total.estimate(name, covariance)));
            });
    return List.copyOf(impacts);
  }

  private static Effect effect(
      Coefficients coefficients, int[] indices, Multipliers.Multiplier... multipliers) {
    double value = 0;
    double[] gradient = new double[coefficients.estimates().size()];
    for (int part = 0; part < indices.length; part++) {
      if (indices[part] >= 0) {
        double coefficient = coefficients.estimates().get(indices[part]).estimate();
        Multipliers.Multiplier multiplier = multipliers[part];
        value += coefficient * multiplier.value();
        gradient[indices[part]] = multiplier.value();
        for (int rho = 0; rho < multiplier.slopes().length; rho++) {
          gradient[coefficients.regressors() + rho] += coefficient * multiplier.slopes()[rho];
        }
      }
    }
    return new Effect(value, gradient);
  }
}
