package dev.spillover.internal.sparse;

import dev.spillover.internal.arrays.Csr;
import java.util.Optional;

/**
 * S = D W D⁻¹ with S symmetric and D diagonal. Symmetric weights keep such a form however their
 * rows are scaled.
 *
 * @param scales the diagonal of D
 * @param exact false if W has the form only to the few digits that a file carries. The
 *     log-determinant is then still right to the square of that error, but a solve is not.
 */
public record SymmetricForm(Csr matrix, double[] scales, boolean exact) {
  private static final double FILE_ROUNDING = 1e-5;
  private static final double ARITHMETIC_ROUNDING = 1e-11;
  private static final double WIDEST_SCALE = 1e8;

  /** Finds the form, if there is one, for a W with positive entries. */
  public static Optional<SymmetricForm> of(Csr w, Csr transpose) {
    if (!w.hasPatternOf(transpose)) {
      return Optional.empty();
    }
    double[] scales = scalesAlongSpanningForest(w, transpose.values());
    double[] values = new double[w.links()];
    double worst = 0;
    for (int row = 0; row < w.size() && worst <= FILE_ROUNDING; row++) {
      boolean inRange = scales[row] < WIDEST_SCALE && scales[row] > 1 / WIDEST_SCALE;
      worst = Math.max(worst, inRange ? fillRow(w, transpose.values(), scales, row, values) : 1);
    }
    return worst <= FILE_ROUNDING
        ? Optional.of(new SymmetricForm(w.withValues(values), scales, worst <= ARITHMETIC_ROUNDING))
        : Optional.empty();
  }

  /** Writes a row of S, and returns its largest relative distance from that row of D W D⁻¹. */
  private static double fillRow(Csr w, double[] mirrored, double[] scales, int row, double[] out) {
    double worst = 0;
    for (int link = w.start(row); link < w.end(row); link++) {
      double weight = w.values()[link];
      out[link] = Math.sqrt(weight * mirrored[link]);
      double error = Math.abs(scales[row] * weight / (scales[w.columns()[link]] * out[link]) - 1);
      worst = error <= worst ? worst : error;
    }
    return worst;
  }

  private static double[] scalesAlongSpanningForest(Csr w, double[] mirrored) {
    double[] scales = new double[w.size()];
    boolean[] reached = new boolean[w.size()];
    int[] queue = new int[w.size()];
    int queued = 0;
    for (int head = 0, seed = 0; head < queue.length; head++) {
      if (head == queued) {
        while (reached[seed]) {
          seed++;
        }
        reached[seed] = true;
        scales[seed] = 1;
        queue[queued++] = seed;
      }
      int row = queue[head];
      for (int link = w.start(row); link < w.end(row); link++) {
        int neighbour = w.columns()[link];
        if (!reached[neighbour]) {
          reached[neighbour] = true;
          scales[neighbour] = scales[row] * Math.sqrt(w.values()[link] / mirrored[link]);
          queue[queued++] = neighbour;
        }
      }
    }
    return scales;
  }
}
