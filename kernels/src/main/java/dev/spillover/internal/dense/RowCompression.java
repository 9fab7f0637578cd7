package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Replaces long columns by short ones with the same inner products: the columns of R in [1, Z] =
 * QR. Any regression among linear combinations of them then costs nothing that grows with the rows.
 * Entry 0 of a short column carries its mean, and the other entries its deviations from the mean.
 */
public final class RowCompression {
  /** A Cholesky pivot this far below its diagonal entry has lost four digits. */
  private static final double SMALLEST_PIVOT = 1e-4;

  private RowCompression() {}

  /** Returns one short column for each long one. The long ones are kept. */
  public static List<double[]> of(List<double[]> columns, Workers workers) {
    int rows = columns.get(0).length;
    List<double[]> all = new ArrayList<>(columns);
    // Column 0, the constant, is zeros shifted by -1.
    all.add(0, new double[rows]);
    double[] shifts = new double[all.size()];
    shifts[0] = -1;
    workers.forRows(
        columns.size(),
        rows,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            shifts[j + 1] = Vectors.mean(columns.get(j));
          }
        });
    TallMatrix centred = TallMatrix.shifted(all, shifts);
    double[][] r = choleskyIfWellConditioned(Gram.of(centred, workers));
    if (r == null) {
      r = BlockedQr.triangle(centred, workers);
    }
    for (int j = 1; j < r.length; j++) {
      r[j][0] += shifts[j] * r[0][0];
    }
    return List.of(r).subList(1, r.length);
  }

  static double @Nullable [][] choleskyIfWellConditioned(double[][] gram) {
    double[][] r = new double[gram.length][gram.length];
    for (int j = 0; j < r.length; j++) {
      for (int i = 0; i < j; i++) {
        r[j][i] = r[i][i] == 0 ? 0 : (gram[i][j] - Vectors.dot(r[i], r[j])) / r[i][i];
      }
      double pivot = gram[j][j] - Vectors.dot(r[j], r[j]);
      if (pivot < SMALLEST_PIVOT * gram[j][j]) {
        return null;
      }
      r[j][j] = Math.sqrt(pivot);
    }
    return r;
  }
}
