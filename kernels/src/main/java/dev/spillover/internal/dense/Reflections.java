package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.lapack.Blas;
import dev.spillover.internal.lapack.MatrixView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The Q of a wide least-squares problem, as a product of Householder's reflections I - 2vv'. Each v
 * ends where its column does. Short columns are nearly a triangle, so most have only a few entries.
 */
final class Reflections {
  private static final int GROUP = 32;

  /** A tail this far below its column is rounding, and would only lengthen the reflection. */
  private static final double ROUNDING = 1e-15;

  /** Reflection j starts at row j. */
  private final List<double[]> vectors = new ArrayList<>();

  private final List<Group> groups = new ArrayList<>();

  /**
   * Consecutive reflections as I - V U⁻¹V', where U is the upper half of V'V with a halved
   * diagonal.
   */
  private record Group(Slab v, Slab u) {
    /** Applies them in order to the columns from this one on. */
    void apply(Slab columns, int first) {
      MatrixView rows = columns.rows(v.from(), v.to(), first);
      MatrixView along = Slab.zeros(0, GROUP, rows.columns()).whole();
      Blas.addInnerProducts(1, v.whole(), rows, along);
      Blas.solveTriangle(u.whole(), Blas.Half.UPPER_TRANSPOSED, along);
      Blas.addProduct(-1, v.whole(), along, rows);
    }
  }

  /**
   * Q'y, in a new array. Its first entries are y's coordinates, and the others hold its residual.
   */
  double[] forth(double[] y) {
    double[] turned = y.clone();
    reflectFrom(0, turned);
    return turned;
  }

  /** Q times this, in place. */
  double[] back(double[] turned) {
    for (int j = vectors.size() - 1; j >= 0; j--) {
      reflect(j, turned);
    }
    return turned;
  }

  private void reflectFrom(int first, double[] y) {
    for (int j = first; j < vectors.size(); j++) {
      reflect(j, y);
    }
  }

  private void reflect(int j, double[] y) {
    double[] v = vectors.get(j);
    double even = 0;
    double odd = v.length % 2 == 0 ? 0 : v[v.length - 1] * y[j + v.length - 1];
    for (int i = 0; i + 1 < v.length; i += 2) {
      even += v[i] * y[j + i];
      odd += v[i + 1] * y[j + i + 1];
    }
    double along = 2 * (even + odd);
    for (int i = 0; i < v.length; i++) {
      y[j + i] -= along * v[i];
    }
  }

  /** As {@link LeastSquares#extend}. The triangle gains a column for each one that is added. */
  BitSet extend(List<double[]> columns, ToDoubleFunction<double[]> negligible, Triangle r) {
    BitSet added = new BitSet();
    int length = columns.get(0).length;
    boolean onBlas = DenseProducts.areLarge(length, columns.size(), columns.size());
    int index = 0;
    for (List<double[]> run : Slab.runs(columns)) {
      Slab waiting = Slab.of(run, 0, length);
      int applied = 0;
      for (int j = 0; j < run.size(); j++) {
        for (; onBlas && applied + GROUP <= vectors.size(); applied += GROUP) {
          group(applied / GROUP).apply(waiting, j);
        }
        double[] turned = new double[length];
        waiting.copy(j, turned, 0);
        reflectFrom(applied, turned);
        added.set(index++, add(turned, negligible.applyAsDouble(run.get(j)), r));
      }
    }
    return added;
  }

  private boolean add(double[] turned, double negligible, Triangle r) {
    int j = vectors.size();
    double allowed = ROUNDING * ROUNDING * Vectors.dot(turned, turned);
    int end = turned.length;
    for (double tail = 0; end > j + 1; end--) {
      tail += turned[end - 1] * turned[end - 1];
      if (!(tail <= allowed)) {
        break;
      }
    }
    double[] v = Arrays.copyOfRange(turned, j, end);
    double length = Vectors.norm(v);
    if (length <= negligible) {
      return false;
    }
    double[] column = Arrays.copyOf(turned, j + 1);
    column[j] = -Math.copySign(length, v[0]);
    v[0] -= column[j];
    Vectors.scale(v, 1 / Vectors.norm(v));
    vectors.add(v);
    r.add(column);
    return true;
  }

  private Group group(int index) {
    if (index == groups.size()) {
      int first = index * GROUP;
      int end =
          IntStream.range(first, first + GROUP)
              .map(j -> j + vectors.get(j).length)
              .max()
              .orElseThrow();
      Slab v = Slab.zeros(first, end, GROUP);
      for (int j = 0; j < GROUP; j++) {
        double[] own = vectors.get(first + j);
        System.arraycopy(own, 0, v.data(), j * (end - first) + j, own.length);
      }
      Slab u = Slab.zeros(0, GROUP, GROUP);
      Blas.addInnerProducts(1, v.whole(), v.whole(), u.whole());
      IntStream.range(0, GROUP).forEach(j -> u.data()[j * (GROUP + 1)] = 0.5);
      groups.add(new Group(v, u));
    }
    return groups.get(index);
  }
}
