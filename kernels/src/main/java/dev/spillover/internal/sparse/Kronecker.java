package dev.spillover.internal.sparse;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * (I_T ⊗ W) x for series that hold one period after another. It is W times a panel whose columns
 * are the periods, so the Kronecker product is never formed. A cross-section is the case T = 1.
 */
public final class Kronecker {
  private static final int WIDTH = Kernels.MAX_LANES;

  private record Period(double[] source, double[] target, int offset) {}

  private Kronecker() {}

  /**
   * Returns the lag of each series, whose length is a multiple of n.
   *
   * @param position where in a period the value for each row of W lies; null if in W's own order
   */
  public static List<double[]> multiply(
      Csr w, int @Nullable [] position, List<double[]> series, Workers workers) {
    long periods = series.stream().mapToLong(x -> x.length / w.size()).sum();
    Kernels kernels =
        SparseProducts.kernelsFor(w, periods <= 2 ? 1 : Panel.paddedWidth((int) periods));
    return multiply(w, position, series, kernels, workers);
  }

  /** The same on the given kernels. */
  public static List<double[]> multiply(
      Csr w, int @Nullable [] position, List<double[]> series, Kernels kernels, Workers workers) {
    int n = w.size();
    List<double[]> lags = new ArrayList<>();
    List<Period> periods = new ArrayList<>();
    for (double[] x : series) {
      double[] lag = new double[x.length];
      lags.add(lag);
      for (int offset = 0; offset < x.length; offset += n) {
        periods.add(new Period(x, lag, offset));
      }
    }
    int width = periods.size() <= 2 ? periods.size() : WIDTH;
    int groups = Workers.blocks(periods.size(), WIDTH);
    Panel[] packed = new Panel[workers.threads()];
    Panel[] lagged = new Panel[workers.threads()];
    workers.forEach(
        groups,
        (group, slot) -> {
          if (packed[slot] == null) {
            packed[slot] = Panel.zeros(n, width);
            lagged[slot] = Panel.zeros(n, width);
          }
          Period[] batch =
              periods
                  .subList(group * WIDTH, Math.min(periods.size(), (group + 1) * WIDTH))
                  .toArray(new Period[0]);
          workers.forRows(
              n, 4L * width, (from, to) -> pack(batch, position, packed[slot], from, to));
          SparseProducts.multiply(w, packed[slot], lagged[slot], kernels, workers);
          workers.forRows(
              n, 4L * width, (from, to) -> unpack(lagged[slot], position, batch, from, to));
        });
    return lags;
  }

  private static void pack(Period[] batch, int @Nullable [] position, Panel out, int from, int to) {
    double[] data = out.data();
    int width = out.width();
    for (int j = 0; j < batch.length; j++) {
      double[] source = batch[j].source;
      int offset = batch[j].offset;
      for (int row = from; row < to; row++) {
        data[row * width + j] = source[offset + (position == null ? row : position[row])];
      }
    }
  }

  private static void unpack(
      Panel in, int @Nullable [] position, Period[] batch, int from, int to) {
    double[] data = in.data();
    int width = in.width();
    for (int j = 0; j < batch.length; j++) {
      double[] target = batch[j].target;
      int offset = batch[j].offset;
      for (int row = from; row < to; row++) {
        target[offset + (position == null ? row : position[row])] = data[row * width + j];
      }
    }
  }
}
