package dev.spillover.internal.spectral;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Cycles;

/** W's extreme eigenvalues without a dense eigensolve: from its structure, or else by iteration. */
final class ExtremeEigenvalues {
  /** Row sums written to a file differ by about this much. */
  private static final double FILE_ROUNDING = 1e-5;

  private ExtremeEigenvalues() {}

  static EigenBounds of(SpatialOperator w, int mostSteps, Workers workers) {
    RowSums sums = w.rowSums();
    boolean symmetric = w.symmetricForm().isPresent();
    Csr matrix = w.forEigenvalues();
    if (matrix.links() == 0) {
      return EigenBounds.within(sums.common());
    }
    // Under one-way links, an island drains the rows that lead to it.
    boolean radiusIsRowSum =
        sums.agreeWithin(FILE_ROUNDING) && (symmetric || sums.emptyRows() == 0);
    EigenBounds.Edge known = EigenBounds.Edge.exactly(sums.common());
    if (symmetric) {
      if (radiusIsRowSum && Cycles.hasBipartiteComponent(matrix)) {
        return EigenBounds.within(sums.common());
      }
      EigenBounds found = Lanczos.bounds(matrix, !radiusIsRowSum, mostSteps, workers);
      return radiusIsRowSum ? new EigenBounds(found.lowest(), known) : found;
    }
    EigenBounds.Edge highest = radiusIsRowSum ? known : Arnoldi.edge(matrix, 1, mostSteps, workers);
    EigenBounds.Edge lowest = Arnoldi.edge(matrix, -1, mostSteps, workers);
    // The trace is 0 and no eigenvalue lies beyond the radius; a Ritz value need not respect that.
    boolean possible = lowest.real() < 0 && lowest.real() >= -highest.real();
    return new EigenBounds(
        possible ? lowest : new EigenBounds.Edge(-highest.real(), 0, lowest.settled()), highest);
  }
}
