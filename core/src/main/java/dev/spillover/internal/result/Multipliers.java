package dev.spillover.internal.result;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.logdet.LogDetCurve;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Csr;
import dev.spillover.internal.sparse.SparseProducts;
import dev.spillover.internal.spectral.LagSum;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * What turns coefficients into impacts. With A = I - ρW, a regressor's direct impact is β ownDirect
 * + θ lagDirect, and its total impact is alike.
 *
 * @param ownDirect tr(A⁻¹)/n
 * @param lagDirect tr(A⁻¹W)/n
 * @param ownTotal 1'A⁻¹1/n
 * @param lagTotal 1'A⁻¹W1/n
 */
public record Multipliers(
    Multiplier ownDirect, Multiplier lagDirect, Multiplier ownTotal, Multiplier lagTotal) {
  /** A value, and its derivative in each ρ of the model. */
  public record Multiplier(double value, double[] slopes) {
    static Multiplier of(double value, double... slopes) {
      return new Multiplier(value, slopes);
    }
  }

  /** For a model without ρ. */
  public static Multipliers withoutLag(SpatialOperator w) {
    double meanRowSum = w.sum() / w.size();
    return new Multipliers(
        Multiplier.of(1), Multiplier.of(0), Multiplier.of(1), Multiplier.of(meanRowSum));
  }

  /** The resolvent is asked for only if the rows' sums differ. */
  public static Multipliers of(
      SpatialOperator w,
      double rho,
      LogDetCurve logDet,
      Supplier<Resolvent> resolvent,
      Workers workers) {
    double traceG = -logDet.slope(rho) / w.size();
    double traceGg = -logDet.curvature(rho) / w.size();
    Multiplier lagTotal =
        w.rowSums().allEqual()
            ? lagTotal(w.rowSums().common(), rho)
            : lagTotal(w, resolvent.get(), workers);
    return of(new double[] {rho}, List.of(Multiplier.of(traceG, traceGg)), List.of(lagTotal));
  }

  /** For A = I - Σ ρₐWₐ. The lagged regressors are on the first W. */
  public static Multipliers of(
      List<Csr> weights, double[] rhos, LagSum.Derivatives at, Workers workers) {
    int n = weights.get(0).size();
    double[] left = at.factor().solve(Panel.of(Vectors.filled(n, 1.0 / n)), true).data();
    List<double[]> leftLags =
        weights.stream()
            .map(w -> SparseProducts.multiply(w.transpose(), Panel.of(left), workers).data())
            .toList();
    List<Multiplier> direct = new ArrayList<>();
    List<Multiplier> total = new ArrayList<>();
    for (int a = 0; a < rhos.length; a++) {
      direct.add(
          Multiplier.of(
              -at.gradient()[a] / n,
              Arrays.stream(at.hessian()[a]).map(entry -> -entry / n).toArray()));
      double[] right = at.factor().solve(Panel.of(weights.get(a).rowSums()), false).data();
      total.add(Multiplier.of(Vectors.mean(right), Vectors.dots(leftLags, right)));
    }
    return of(rhos, direct, total);
  }

  /** From the multipliers of each A⁻¹Wₐ, since A⁻¹ = I + Σ ρₐA⁻¹Wₐ. */
  private static Multipliers of(double[] rhos, List<Multiplier> direct, List<Multiplier> total) {
    return new Multipliers(own(rhos, direct), direct.get(0), own(rhos, total), total.get(0));
  }

  private static Multiplier own(double[] rhos, List<Multiplier> lagged) {
    double[] values = lagged.stream().mapToDouble(Multiplier::value).toArray();
    double[] slopes =
        Vectors.combine(rhos.length, lagged.stream().map(Multiplier::slopes).toList(), rhos);
    return Multiplier.of(1 + Vectors.dot(rhos, values), Vectors.plusScaled(values, 1, slopes));
  }

  private static Multiplier lagTotal(double rowSum, double rho) {
    double value = rowSum / (1 - rho * rowSum);
    return Multiplier.of(value, value * value);
  }

  /** 1'G1/n, whose derivative is 1'GG1/n. */
  private static Multiplier lagTotal(SpatialOperator w, Resolvent resolvent, Workers workers) {
    double[] right =
        resolvent
            .solve(Panel.of(w.matrix().rowSums()), false, Resolvent.FULL_ACCURACY, workers)
            .data();
    double[] left =
        resolvent
            .solve(Panel.of(w.transpose().rowSums()), true, Resolvent.FULL_ACCURACY, workers)
            .data();
    return Multiplier.of(Vectors.mean(right), Vectors.dot(left, right) / w.size());
  }
}
