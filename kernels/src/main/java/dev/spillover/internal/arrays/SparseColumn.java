package dev.spillover.internal.arrays;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A long column that lists its entries, each row at most once and in any order. The arrays are
 * never changed.
 *
 * @param rows null if there is a value for every row
 */
public record SparseColumn(int @Nullable [] rows, double[] values) {
  /** Sums in blocks lose fewer digits than one long sum. */
  private static final int BLOCK = 512;

  public static SparseColumn full(double[] values) {
    return new SparseColumn(null, values);
  }

  /** The entries of this array that are not zero. */
  public static SparseColumn nonZeros(double[] all) {
    int[] rows = Vectors.nonZeros(all);
    return new SparseColumn(rows, Vectors.gather(all, rows));
  }

  /** These parts, each of so many rows, one below another. */
  public static SparseColumn stacked(List<SparseColumn> parts, int height) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    double[] values = new double[parts.stream().mapToInt(SparseColumn::entries).sum()];
    int[] rows = parts.stream().allMatch(SparseColumn::isFull) ? null : new int[values.length];
    for (int p = 0, at = 0; p < parts.size(); at += parts.get(p++).entries()) {
      SparseColumn part = parts.get(p);
      System.arraycopy(part.values, 0, values, at, part.entries());
      for (int i = 0; rows != null && i < part.entries(); i++) {
        rows[at + i] = p * height + part.row(i);
      }
    }
    return new SparseColumn(rows, values);
  }

  public boolean isFull() {
    return rows == null;
  }

  public int entries() {
    return values.length;
  }

  public int row(int entry) {
    return rows == null ? entry : rows[entry];
  }

  public double dot(double[] full) {
    double sum = 0;
    for (int first = 0; first < values.length; first += BLOCK) {
      double part = 0;
      for (int i = first, end = Math.min(values.length, first + BLOCK); i < end; i++) {
        part += values[i] * full[row(i)];
      }
      sum += part;
    }
    return sum;
  }

  /** full += a times this. */
  public void addTo(double[] full, double a) {
    for (int i = 0; i < values.length; i++) {
      full[row(i)] += a * values[i];
    }
  }

  /** Each entry times its row's scale. */
  public SparseColumn scaledBy(double[] scales) {
    return new SparseColumn(
        rows, Vectors.product(values, rows == null ? scales : Vectors.gather(scales, rows)));
  }

  /** Each entry in its row's new place, for a permutation. */
  public SparseColumn moved(int[] target) {
    return rows == null
        ? full(Vectors.scatter(values, target))
        : new SparseColumn(Permutations.compose(target, rows), values);
  }
}
