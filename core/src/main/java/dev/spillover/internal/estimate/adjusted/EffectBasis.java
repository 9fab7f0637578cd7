package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.dense.Whitening;
import dev.spillover.internal.effects.Levels;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import java.util.List;
import java.util.function.BiFunction;

/**
 * An orthonormal basis of what a {@link Projector} removes, C L⁻ᵀ for C'C = LL'. It comes in blocks
 * of columns.
 */
final class EffectBasis {
  static final int WIDTH = 4 * Kernels.MAX_LANES;

  private final Projector p;
  private final int[] used;
  private final Whitening factor;

  private EffectBasis(Projector p, Workers workers) {
    this.p = p;
    used = p.usedLevels();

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
              products[j * size + i] = sums[used[i] * WIDTH + j - first];
            }
          }
          return block;
        });
    factor = new Whitening(products, Vectors.gather(p.levels().sizes(), used));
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
    RowMatrix effects = RowMatrix.zeros(p.levels().count(), WIDTH);
    Levels.addRows(
        factor.columns(first, WIDTH).data(),
        0,
        Permutations.identity(used.length),
        effects.data(),
        0,
        used,
        WIDTH);
    return p.times(effects, workers);
  }
}
