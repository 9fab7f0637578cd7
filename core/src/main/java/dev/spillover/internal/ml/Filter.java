package dev.spillover.internal.ml;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.design.Lag;
import dev.spillover.internal.logdet.CurvePiece;
import dev.spillover.internal.logdet.LogDetCurve;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.Resolvent;

/**
 * I - ρW at an estimate, with its log-determinant there. G is W (I - ρW)⁻¹.
 *
 * @param resolvent solves with it, in the order of the observations
 */
record Filter(Lag w, double rho, LogDetCurve logDet, double toPole, Resolvent resolvent) {
  static Filter of(Lag w, LogDetSource source, double rho, CurvePiece piece) {
    return new Filter(
        w,
        rho,
        piece.curve(),
        Math.abs(source.bounds().toNearestPole(rho)),
        w.reordered(source.resolvent(rho)));
  }

  double traceG() {
    return -logDet.slope(rho);
  }

  double traceGg() {
    return -logDet.curvature(rho);
  }

  /** (I - ρW) X, or the same with W'. */
  Panel apply(Panel x, boolean transposed, Workers workers) {
    return x.plusScaled(-rho, w.times(x, transposed, workers));
  }

  /** G X, or G'X. */
  Panel timesG(Panel x, boolean transposed, double tolerance, Workers workers) {
    return resolvent.solve(w.times(x, transposed, workers), transposed, tolerance, workers);
  }
}
