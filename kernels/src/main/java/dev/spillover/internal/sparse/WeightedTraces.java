package dev.spillover.internal.sparse;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.parallel.Workers;

/**
 * Traces with S = diag(s), which give the variance of quadratic moments under heteroskedasticity.
 */
public final class WeightedTraces {
  private WeightedTraces() {}

  /** tr(S W S (W + W')). */
  public static double ofLinks(Csr w, Csr transpose, double[] s) {
    boolean mirrored = w.hasPatternOf(transpose);
    double sum = 0;
    for (int row = 0; row < w.size(); row++) {
      for (int link = w.start(row); link < w.end(row); link++) {
        int column = w.columns()[link];
        double back = mirrored ? transpose.values()[link] : transpose.get(row, column);
        sum += s[row] * s[column] * w.values()[link] * (w.values()[link] + back);
      }
    }
    return sum;
  }

  /** tr(S A S A) and tr(S A S W), for A = W'W with its diagonal set to zero. */
  public static double[] ofSharedNeighbours(Csr w, Csr transpose, double[] s, Workers workers) {
    double[] row = new double[w.size()];
    int[] filled = new int[w.size()];
    double[] sums = new double[2];
    for (int i = 0; i < w.size(); i++) {
      workers.stopIfCancelled();
      int count = formRow(w, transpose, i, row, filled);
      row[i] = 0;
      for (int link = w.start(i); link < w.end(i); link++) {
        sums[1] += s[i] * s[w.columns()[link]] * row[w.columns()[link]] * w.values()[link];
      }
      for (int entry = 0; entry < count; entry++) {
        int j = filled[entry];
        sums[0] += s[i] * s[j] * row[j] * row[j];
        row[j] = 0;
      }
    }
    return sums;
  }

  /** Scatters row i of W'W into zeros, lists the columns it fills, and returns their number. */
  private static int formRow(Csr w, Csr transpose, int i, double[] row, int[] filled) {
    int count = 0;
    for (int in = transpose.start(i); in < transpose.end(i); in++) {
      int source = transpose.columns()[in];
      for (int link = w.start(source); link < w.end(source); link++) {
        int j = w.columns()[link];
        if (row[j] == 0) {
          filled[count++] = j;
        }
        row[j] += transpose.values()[in] * w.values()[link];
      }
    }
    return count;
  }
}
