package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.lapack.PivotedCholesky;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/**
 * An orthonormal basis of what a {@link Projector} removes, C L⁻ᵀ for C'C = LL'. It comes in blocks
 * of columns.
 */
final class EffectBasis {
  static final int WIDTH = 4 * Kernels.MAX_LANES;

  /** Pivots are shares of a level's rows. */
  private static final double LEAST_PIVOT = 1e-10;

  private final Projector p;
  private final int[] used;
  private final double[] scales;
  private final PivotedCholesky factor;

  private EffectBasis(Projector p, Workers workers) {
    this.p = p;
    used = p.usedLevels();
    scales =
        Arrays.stream(used)
            .mapToDouble(level -> 1 / Math.sqrt(p.levels().sizes()[level]))
            .toArray();
    int size = used.length;
    double[] products = new double[size * size];
    workers.map(
        Workers.blocks(size, WIDTH),
        (block, team) -> {
          int first = block * WIDTH;
          double[] sums =
              p.sums(
                      p.times(RowMatrix.unitVectors(p.levels().count(), WIDTH, used, first), team),
                      team)
                  .data();
          for (int j = first; j < Math.min(size, first + WIDTH); j++) {
            for (int i = 0; i < size; i++) {
              products[j * size + i] = sums[used[i] * WIDTH + j - first] * scales[i] * scales[j];
            }
          }
          return block;
        });
    factor = PivotedCholesky.of(products, size, LEAST_PIVOT);
  }

  /** The sum of what a job makes of each block, which has so many entries. */
  static double[] sum(
      Projector p, int entries, BiFunction<RowMatrix, Workers, double[]> job, Workers workers) {
    if (p.levels().sets() == 0) {
      return new double[entries];
    }
    EffectBasis basis = new EffectBasis(p, workers);
    List<double[]> parts =
        workers.map(
            Workers.blocks(basis.factor.rank(), WIDTH),
            (block, team) -> job.apply(basis.block(block * WIDTH, team), team));
    return Vectors.combine(entries, parts, Vectors.filled(parts.size(), 1));
  }

  private RowMatrix block(int first, Workers workers) {
    int end = Math.min(factor.rank(), first + WIDTH);
    double[] l = factor.factor();
    double[] solved = new double[end * WIDTH];
    RowMatrix effects = RowMatrix.zeros(p.levels().count(), WIDTH);
    for (int j = end - 1; j >= 0; j--) {
      double[] row = new double[WIDTH];
      if (j >= first) {
        row[j - first] = 1;
      }
      for (int i = j + 1; i < end; i++) {
        double entry = l[j * used.length + i];
        for (int lane = 0; entry != 0 && lane < WIDTH; lane++) {
          row[lane] -= entry * solved[i * WIDTH + lane];
        }
      }
      int level = factor.order()[j];
      for (int lane = 0; lane < WIDTH; lane++) {
        solved[j * WIDTH + lane] = row[lane] / l[j * used.length + j];
        effects.data()[used[level] * WIDTH + lane] = solved[j * WIDTH + lane] * scales[level];
      }
    }
    return p.times(effects, workers);
  }
}
