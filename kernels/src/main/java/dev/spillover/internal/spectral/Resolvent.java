package dev.spillover.internal.spectral;

import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.factor.TooMuchFillException;
import dev.spillover.internal.parallel.Workers;
import java.util.Optional;

/** Solves with I - ρW at one ρ. */
public interface Resolvent {
  /** As many digits as an iteration can be asked for. */
  double FULL_ACCURACY = 1e-11;

  /**
   * Returns (I - ρW)⁻¹ B, or the same with W' for W. B is kept.
   *
   * @param tolerance the relative error that the caller can bear
   */
  RowMatrix solve(RowMatrix b, boolean transposed, double tolerance, Workers workers);

  /**
   * tr(G'G) and tr(W'G) for G = W (I - ρW)⁻¹, if there is a quicker way than solving for all of G.
   */
  default Optional<double[]> productsOfG(Workers workers) {
    return Optional.empty();
  }

  /**
   * An iteration while that gains this factor a step, or if W fills in; otherwise a factorisation.
   */
  static Resolvent quickest(
      SpatialOperator w, Ellipse enclosure, double rho, double slowest, Workers workers) {
    double ratio = Math.abs(enclosure.ratio(rho));
    try {
      return ratio <= slowest
          ? new IterativeResolvent(w, enclosure, rho)
          : DirectResolvent.of(w, rho, workers);
    } catch (TooMuchFillException e) {
      if (e.isOfNetwork() && ratio < 1) {
        return new IterativeResolvent(w, enclosure, rho);
      }
      throw e;
    }
  }
}
