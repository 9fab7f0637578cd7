package dev.spillover.internal.dense;

import dev.spillover.internal.parallel.Workers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One pass over a tall matrix, in blocks that stay in cache, shared out in fixed stripes. */
final class RowBlocks {
  static final int ROWS = 128;

  private static final int MIN_BLOCKS_PER_STRIPE = 32;
  private static final int MAX_STRIPES = 64;

  /** The stripes' results together hold at most about this many entries. */
  private static final int RESULT_ENTRIES = 1 << 24;

  private static final int MOST_KEPT = 64 * ROWS;
  private static final ThreadLocal<double @Nullable []> SCRATCH = new ThreadLocal<>();

  /** Takes a block, which it may destroy, into a stripe's square result of the same width. */
  interface Absorber {
    void absorb(double[] block, int rows, double[] result);
  }

  private RowBlocks() {}

  /** Returns each stripe's result, in the order of the rows. */
  static double[][] reduce(TallMatrix matrix, int width, Workers workers, Absorber absorber) {
    int blocks = Workers.blocks(matrix.rows(), ROWS);
    int most = Math.max(2, Math.min(MAX_STRIPES, RESULT_ENTRIES / (width * width)));
    int stripeRows = ROWS * Math.max(MIN_BLOCKS_PER_STRIPE, Workers.blocks(blocks, most));
    double[][] results = new double[Workers.blocks(matrix.rows(), stripeRows)][width * width];
    workers.forEach(
        results.length,
        (stripe, slot) -> {
          double[] block = scratch(Math.min(ROWS, matrix.rows()) * width);
          int end = (int) Math.min(matrix.rows(), (stripe + 1L) * stripeRows);
          for (int first = stripe * stripeRows; first < end; first += ROWS) {
            int count = Math.min(ROWS, end - first);
            matrix.copyRows(first, count, block, width);
            absorber.absorb(block, count, results[stripe]);
          }
        });
    return results;
  }

  /**
   * This thread's block, zeroed: a source may leave the padding alone. It is kept if it is small.
   */
  private static double[] scratch(int length) {
    double[] block = SCRATCH.get();
    if (block == null || block.length < length) {
      block = new double[length];
      SCRATCH.set(length <= MOST_KEPT ? block : null);
    }
    Arrays.fill(block, 0, length, 0);
    return block;
  }
}
