package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.estimate.Coefficients;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A function of the coefficients, with its gradient: all that the delta method needs. */
record Dual(double value, double[] gradient) {
  static Dual constant(double value, int coefficients) {
    return new Dual(value, new double[coefficients]);
  }

  /** The sum of the coefficients in these roles. */
  static Dual sumOf(Coefficients all, Predicate<CoefficientRole> chosen) {
    double[] gradient = new double[all.roles().size()];
    DoubleStream.Builder values = DoubleStream.builder();
    for (int j = 0; j < gradient.length; j++) {
      if (chosen.test(all.roles().get(j))) {
        gradient[j] = 1;
        values.add(all.value(j));
      }
    }
    return new Dual(values.build().sum(), gradient);
  }

  Dual plus(double scale, Dual other) {
    return new Dual(
        value + scale * other.value, Vectors.plusScaled(gradient, scale, other.gradient));
  }

  Dual times(Dual other) {
    return new Dual(
        value * other.value,
        Vectors.combine(
            gradient.length, List.of(gradient, other.gradient), new double[] {other.value, value}));
  }

  Dual reciprocal() {
    return new Dual(
        1 / value,
        Vectors.combine(gradient.length, List.of(gradient), new double[] {-1 / (value * value)}));
  }

  /** The sum of the terms from 0 to {@code count - 1}, of which there is at least one. */
  static Dual sum(int count, IntFunction<Dual> term) {
    return IntStream.range(0, count).mapToObj(term).reduce((a, b) -> a.plus(1, b)).orElseThrow();
  }

  Estimate estimate(String name, Coefficients all) {
    double[][] covariance = all.covariance();
    // Only the entries in use, so that an undefined variance of λ does not spread.
    int[] used = Vectors.nonZeros(gradient);
    double variance = 0;
    for (int i : used) {
      for (int j : used) {
        variance += gradient[i] * covariance[i][j] * gradient[j];
      }
    }
    return all.derived(name, value, Math.sqrt(Math.max(0, variance)));
  }
}
