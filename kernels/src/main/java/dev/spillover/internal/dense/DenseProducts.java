package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.lapack.Blas;
import java.util.List;

/**
 * Products of matrices that are lists of short columns: by plain loops, or by BLAS if they are
 * large.
 */
public final class DenseProducts {
  /** From this many multiplications on, BLAS wins back the time that it takes to load. */
  private static final double BLAS_WORK = 1 << 26;

  private DenseProducts() {}

  static boolean areLarge(int rows, int columns, int depth) {
    return (double) rows * columns * depth >= BLAS_WORK;
  }

  private static boolean areLarge(List<double[]> a, List<double[]> b) {
    return !a.isEmpty() && areLarge(a.size(), b.size(), a.get(0).length);
  }

  /** A'A. */
  public static double[][] inner(List<double[]> a) {
    return areLarge(a, a) ? mirrored(onBlas(a, a, true)) : Vectors.innerProducts(a);
  }

  /** A'B where that is known to be symmetric. Its lower half is the one that is computed. */
  public static double[][] symmetric(List<double[]> a, List<double[]> b) {
    return mirrored(areLarge(a, b) ? onBlas(a, b, true) : inner(a, b));
  }

  private static double[][] mirrored(double[][] products) {
    for (int i = 0; i < products.length; i++) {
      for (int j = 0; j < i; j++) {
        products[j][i] = products[i][j];
      }
    }
    return products;
  }

  /** A'B, by rows. */
  public static double[][] inner(List<double[]> a, List<double[]> b) {
    return areLarge(a, b)
        ? onBlas(a, b, false)
        : a.stream().map(column -> Vectors.dots(b, column)).toArray(double[][]::new);
  }

  private static double[][] onBlas(List<double[]> a, List<double[]> b, boolean lower) {
    double[][] products = new double[a.size()][b.size()];
    List<Slab> right = Slab.runs(b).stream().map(Slab::trimmed).toList();
    List<List<double[]>> runs = Slab.runs(a);
    for (int p = 0; p < runs.size(); p++) {
      Slab left = Slab.trimmed(runs.get(p));
      for (int q = 0; q < (lower ? p + 1 : right.size()); q++) {
        Slab other = right.get(q);
        int from = Math.max(left.from(), other.from());
        int to = Math.min(left.to(), other.to());
        if (from < to) {
          Slab tile = Slab.zeros(0, other.columns(), left.columns());
          Blas.addInnerProducts(1, other.rows(from, to), left.rows(from, to), tile.whole());
          for (int j = 0; j < left.columns(); j++) {
            tile.copy(j, products[p * Slab.WIDTH + j], q * Slab.WIDTH);
          }
        }
      }
    }
    return products;
  }

  /** A B: for each column of B, that combination of A's columns, which have this length. */
  public static List<double[]> combine(int length, List<double[]> a, List<double[]> b) {
    if (!areLarge(length, a.size(), b.size())) {
      return b.stream().map(weights -> Vectors.combine(length, a, weights)).toList();
    }
    List<Slab> left = Slab.runs(a).stream().map(Slab::trimmed).toList();
    List<double[]> product = List.of(new double[b.size()][length]);
    List<List<double[]>> runs = Slab.runs(b);
    for (int q = 0; q < runs.size(); q++) {
      Slab weights = Slab.of(runs.get(q), 0, a.size());
      Slab sum = Slab.zeros(0, length, weights.columns());
      for (int first = 0, end = Slab.end(runs.get(q)); first < end; first += Slab.WIDTH) {
        Slab part = left.get(first / Slab.WIDTH);
        Blas.addProduct(
            1,
            part.whole(),
            weights.rows(first, first + part.columns()),
            sum.rows(part.from(), part.to()));
      }
      sum.copyTo(product.subList(q * Slab.WIDTH, product.size()));
    }
    return product;
  }
}
