package dev.spillover.internal.result;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.logdet.LogDetCurve;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.logdet.SmoothFunction;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.specification.Execution;
import dev.spillover.internal.spectral.LagSum;
import dev.spillover.internal.spectral.RowSums;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What turns coefficients into impacts. With A = I - Σ KₚBₚ over the blocks Bₚ of a {@link
 * ReducedForm}, which for one equation are its weights:
 *
 * @param direct tr(A⁻¹Bₚ)/n
 * @param total the sum of A⁻¹Bₚ's entries in the equation that Bₚ reads from, over n
 */
record Multipliers(List<Multiplier> direct, List<Multiplier> total) {
  /** A value, and its derivative in each Kₚ. */
  public record Multiplier(double value, double... slopes) {}

  /** For a model without ρ. */
  static Multipliers withoutLag(SpatialOperator w) {
    return new Multipliers(
        List.of(new Multiplier(0, 0)), List.of(new Multiplier(w.sum() / w.size(), 0)));
  }

  /** For one equation and one W. The filter is asked for only if the rows' sums differ. */
  static Multipliers of(
      LagOperator w,
      double rho,
      LogDetCurve logDet,
      Supplier<Filter> filter,
      Execution execution,
      Workers workers) {
    RowSums sums = w.facts().rowSums();
    return new Multipliers(
        List.of(new Multiplier(-logDet.slope(rho) / w.size(), -logDet.curvature(rho) / w.size())),
        List.of(
            sums.allEqual()
                ? total(sums.common(), rho)
                : total(w, rho, filter, execution, workers)));
  }

  /** For any blocks, whose rows and columns run through the equations within each unit. */
  static Multipliers of(LagSum lags, int units, int equations, Workers workers) {
    LagSum.Derivatives at = lags.derivatives(workers);
    int size = units * equations;
    int blocks = at.gradient().length;
    RowMatrix ones = RowMatrix.of(Vectors.filled(size, 1));
    List<Multiplier> direct = new ArrayList<>();
    List<Multiplier> total = new ArrayList<>();
    for (int p = 0; p < blocks; p++) {
      int equation = p % equations;
      double[] mean =
          IntStream.range(0, size)
              .mapToDouble(row -> row % equations == equation ? 1.0 / units : 0)
              .toArray();
      double[] left = at.factor().solve(RowMatrix.of(mean), true).data();
      RowMatrix right = at.factor().solve(lags.times(p, ones, workers), false);
      direct.add(
          new Multiplier(
              -at.gradient()[p] / units,
              Arrays.stream(at.hessian()[p]).map(entry -> -entry / units).toArray()));
      total.add(
          new Multiplier(
              Vectors.dot(mean, right.data()),
              IntStream.range(0, blocks)
                  .mapToDouble(block -> Vectors.dot(left, lags.times(block, right, workers).data()))
                  .toArray()));
    }
    return new Multipliers(direct, total);
  }

  static Multiplier total(LagOperator w, double rho, Supplier<Filter> filter, Workers workers) {
    if (w.facts().rowSums().allEqual()) {
      return total(w.facts().rowSums().common(), rho);
    }
    double[] found = Total.of(filter.get(), workers);
    return new Multiplier(found[0], found[1]);
  }

  private static Multiplier total(double rowSum, double rho) {
    double value = rowSum / (1 - rho * rowSum);
    return new Multiplier(value, value * value);
  }

  private static Multiplier total(
      LagOperator w, double rho, Supplier<Filter> filter, Execution execution, Workers workers) {
    double[] found =
        execution
            .interpolated(w.network(), Total.class, new Total(w, workers), rho, workers)
            .orElseGet(() -> Total.of(filter.get(), workers));
    return new Multiplier(found[0], found[1]);
  }

  /** 1'G1/n, and its derivative 1'GG1/n. */
  private record Total(LagOperator w, Workers workers) implements SmoothFunction {
    static double[] of(Filter filter, Workers workers) {
      double[] right = filter.solve(filter.w().sums(false), false, workers);
      double[] left = filter.solve(filter.w().sums(true), true, workers);
      return new double[] {Vectors.mean(right), Vectors.dot(left, right) / right.length};
    }

    @Override
    public double[] at(double rho, LogDetSource source) {
      return of(w.filter(rho, source.resolvent(rho)), workers);
    }

    @Override
    public double[] allowedErrors(double[] values) {
      return new double[] {1e-9 * Math.abs(values[0]), 1e-7 * Math.abs(values[1])};
    }
  }
}
