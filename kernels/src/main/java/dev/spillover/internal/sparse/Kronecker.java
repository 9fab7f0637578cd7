package dev.spillover.internal.sparse;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * (I_T ⊗ W) x for series that hold one period after another. It is W times a panel whose columns
 * are the periods, so the Kronecker product is never formed. A cross-section is the case T = 1. It
 * keeps those panels for the next product, so it belongs to one caller at a time.
 */
public final class Kronecker {
  private static final int WIDTH = Kernels.MAX_LANES;

  /** So many rows of a panel stay in the first-level cache while each period is moved. */
  private static final int ROWS_AT_ONCE = 64;

  private record Period(double[] source, double[] target, int offset) {}

  private final Csr w;
  private final int @Nullable [] rowOf;
  private final Workers workers;

  /** By thread. */
  private final Panel[] packed;

  private final Panel[] lagged;

  /**
   * {@code rowOf} is the row of W for each place in a period; null if they are in W's own order.
   */
  public Kronecker(Csr w, int @Nullable [] rowOf, Workers workers) {
    this.w = w;
    this.rowOf = rowOf;
    this.workers = workers;
    packed = new Panel[workers.threads()];
    lagged = new Panel[workers.threads()];
  }

  /** Returns the lag of each series in a new array. */
  public static List<double[]> multiply(
      Csr w, int @Nullable [] rowOf, List<double[]> series, Workers workers) {
    return new Kronecker(w, rowOf, workers)
        .multiply(series, series.stream().map(x -> new double[x.length]).toList());
  }

  /** Fills the lags and returns them. The series have one length, a multiple of n, and are kept. */
  public List<double[]> multiply(List<double[]> series, List<double[]> lags) {
    int each = series.isEmpty() ? 0 : series.get(0).length / w.size();
    int periods = each * series.size();
    int width = periods <= 2 ? periods : WIDTH;
    Kernels kernels = SparseProducts.kernelsFor(w, periods <= 2 ? 1 : Panel.paddedWidth(periods));
    workers.forEach(
        Workers.blocks(periods, WIDTH),
        (group, slot) -> {
          if (packed[slot] == null || packed[slot].width() != width) {
            packed[slot] = Panel.zeros(w.size(), width);
            lagged[slot] = Panel.zeros(w.size(), width);
          }
          Period[] batch = new Period[Math.min(WIDTH, periods - group * WIDTH)];
          for (int j = 0, t = group * WIDTH; j < batch.length; j++, t++) {
            batch[j] = new Period(series.get(t / each), lags.get(t / each), t % each * w.size());
          }
          workers.forRows(
              w.size(), 4L * width, (from, to) -> move(batch, packed[slot], true, from, to));
          SparseProducts.multiply(w, packed[slot], lagged[slot], kernels, workers);
          workers.forRows(
              w.size(), 4L * width, (from, to) -> move(batch, lagged[slot], false, from, to));
        });
    return lags;
  }

  /** The series are gone through in order. A panel's row is one cache line, wherever it lies. */
  private void move(Period[] batch, Panel panel, boolean inwards, int from, int to) {
    for (int first = from; first < to; first += ROWS_AT_ONCE) {
      int end = Math.min(to, first + ROWS_AT_ONCE);
      for (int j = 0; j < batch.length; j++) {
        if (inwards) {
          pack(batch[j], panel.data(), j, panel.width(), first, end);
        } else {
          unpack(batch[j], panel.data(), j, panel.width(), first, end);
        }
      }
    }
  }

  private void pack(Period period, double[] data, int j, int width, int from, int to) {
    for (int i = from; i < to; i++) {
      data[(rowOf == null ? i : rowOf[i]) * width + j] = period.source[period.offset + i];
    }
  }

  private void unpack(Period period, double[] data, int j, int width, int from, int to) {
    for (int i = from; i < to; i++) {
      period.target[period.offset + i] = data[(rowOf == null ? i : rowOf[i]) * width + j];
    }
  }
}
