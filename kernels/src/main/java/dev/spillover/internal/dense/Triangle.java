package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.lapack.Blas;
import dev.spillover.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.List;

/** An upper triangle R that grows by a column at a time. Each solve writes over its right side. */
final class Triangle {
  private final List<double[]> columns = new ArrayList<>();
  private double[] buffer = {};

  int size() {
    return columns.size();
  }

  /** It ends with its diagonal entry, and is kept. */
  void add(double[] column) {
    columns.add(column);
  }

  double[] column(int j) {
    return columns.get(j);
  }

  /** R⁻¹b. */
  double[] solve(double[] b) {
    for (int j = size() - 1; j >= 0; j--) {
      double[] column = columns.get(j);
      double solved = b[j] / column[j];
      b[j] = solved;
      for (int i = 0; i < j; i++) {
        b[i] -= column[i] * solved;
      }
    }
    return b;
  }

  /** The same for each of several. */
  List<double[]> solve(List<double[]> sides) {
    if (!DenseProducts.areLarge(size(), size(), sides.size())) {
      sides.forEach(this::solve);
      return sides;
    }
    for (List<double[]> run : Slab.runs(sides)) {
      Slab b = Slab.of(run, 0, Slab.end(run));
      for (int panel = Workers.blocks(b.to(), Slab.WIDTH) - 1; panel >= 0; panel--) {
        int first = panel * Slab.WIDTH;
        int end = Math.min(b.to(), first + Slab.WIDTH);
        Slab r = panel(first, end);
        Blas.solveTriangle(r.rows(first, end), Blas.Half.UPPER, b.rows(first, end));
        Blas.addProduct(-1, r.rows(0, first), b.rows(first, end), b.rows(0, first));
      }
      b.copyTo(run);
    }
    return sides;
  }

  /** R'⁻¹b, where the entries before {@code from} are solved already. */
  double[] solveTransposed(double[] b, int from) {
    for (int j = from; j < size(); j++) {
      double[] column = columns.get(j);
      double given = b[j];
      b[j] = 0;
      b[j] = (given - Vectors.dot(column, b)) / column[j];
    }
    return b;
  }

  /** R'⁻¹b for each of a few, by BLAS. */
  void solveTransposed(List<double[]> sides) {
    Slab b = Slab.of(sides, 0, size());
    for (int first = 0; first < size(); first += Slab.WIDTH) {
      int end = Math.min(size(), first + Slab.WIDTH);
      Slab r = panel(first, end);
      Blas.addInnerProducts(-1, r.rows(0, first), b.rows(0, first), b.rows(first, end));
      Blas.solveTriangle(r.rows(first, end), Blas.Half.UPPER_TRANSPOSED, b.rows(first, end));
    }
    b.copyTo(sides);
  }

  /** These columns, until the next call. What lies below the diagonal is undefined. */
  private Slab panel(int first, int end) {
    if (buffer.length < end * (Slab.WIDTH + 1)) {
      buffer = new double[2 * size() * (Slab.WIDTH + 1)];
    }
    for (int j = first; j < end; j++) {
      System.arraycopy(columns.get(j), 0, buffer, (j - first) * end, j + 1);
    }
    return new Slab(buffer, 0, end, end - first);
  }
}
