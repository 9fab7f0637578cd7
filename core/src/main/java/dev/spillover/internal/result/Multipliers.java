package dev.spillover.internal.result;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.logdet.LogDetCurve;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.spectral.SpatialOperator;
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
    double meanRowSum = Vectors.sum(w.matrix().values()) / w.size();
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
    Multiplier lagDirect = Multiplier.of(traceG, traceGg);
    return new Multipliers(own(rho, lagDirect), lagDirect, own(rho, lagTotal), lagTotal);
  }

  /** From A⁻¹ = I + ρA⁻¹W. */
  private static Multiplier own(double rho, Multiplier lagged) {
    return Multiplier.of(1 + rho * lagged.value, lagged.value + rho * lagged.slopes[0]);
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
