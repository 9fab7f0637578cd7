package dev.spillover.internal.peers;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.sparse.Relabelling;

/** Weights for the kernels' benchmarks. */
final class Lattices {
  private Lattices() {}

  /** A triangular lattice, with six neighbours a unit like a planar map, already relabelled. */
  static Csr triangular(int units) {
    int side = (int) Math.sqrt(units);
    int[] steps = {-side - 1, -side, -1, 1, side, side + 1};
    int[] start = new int[units + 1];
    int[] columns = new int[steps.length * units];
    for (int unit = 0; unit < units; unit++) {
      int at = start[unit];
      for (int step : steps) {
        if (unit + step >= 0 && unit + step < units) {
          columns[at++] = unit + step;
        }
      }
      start[unit + 1] = at;
    }
    return Relabelling.breadthFirst(
            new Csr(start, columns, Vectors.filled(columns.length, 1.0 / 6)))
        .matrix();
  }
}
