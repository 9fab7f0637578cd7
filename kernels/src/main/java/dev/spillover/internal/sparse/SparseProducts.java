package dev.spillover.internal.sparse;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.simd.Simd;

/** A sparse matrix times a dense panel, on threads. For W'X, pass the stored transpose. */
public final class SparseProducts {
  /** So much of W X stays in the first-level cache until it is combined. */
  private static final int BATCH_ENTRIES = 512;

  private SparseProducts() {}

  /** Returns W X. */
  public static Panel multiply(Csr w, Panel x, Workers workers) {
    Panel y = x.zerosLike();
    multiply(w, x, y, kernelsFor(w, x.width()), workers);
    return y;
  }

  /** Y = W X. */
  public static void multiply(Csr w, Panel x, Panel y, Kernels kernels, Workers workers) {
    workers.forRows(
        w.size(),
        operationsPerRow(w, x.width()),
        (from, to) ->
            kernels.multiply(w, x.data(), x.width(), from, to, y.data(), from * x.width()));
  }

  /** Y = a W X + b X + c Y + d Z, with {@code step} = {a, b, c, d}. Y is not X. */
  public static void recur(Csr w, double[] step, Panel x, Panel y, Panel z, Workers workers) {
    Kernels kernels = kernelsFor(w, x.width());
    workers.forRows(
        w.size(),
        operationsPerRow(w, x.width()),
        (from, to) -> {
          int width = x.width();
          int batch = Math.min(to - from, Workers.blocks(BATCH_ENTRIES, width));
          double[] lagged = new double[batch * width];
          for (int row = from; row < to; row += batch) {
            int end = Math.min(to, row + batch);
            kernels.multiply(w, x.data(), width, row, end, lagged, 0);
            kernels.combine(
                step, lagged, x.data(), y.data(), z.data(), row * width, (end - row) * width);
          }
        });
  }

  /** A narrow panel runs on scalar code either way, so it earns the vector kernels nothing. */
  static Kernels kernelsFor(Csr w, int width) {
    return width < Kernels.MAX_LANES ? Simd.SCALAR : Simd.forWork((long) w.links() * width);
  }

  static long operationsPerRow(Csr w, int width) {
    return (1L + w.links() / w.size()) * Math.max(width, 4);
  }
}
