package dev.spillover.internal.design;

import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.sample.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a factor, or of a product with one, held together: each row has its number in the
 * column of its level, and zero in the others.
 */
public final class Coding {
  /** From this many levels on, the dummies are not stored one by one. */
  static final int MANY_LEVELS = 64;

  private final int levels;

  /** By row. Null if there is one level. */
  private final int @Nullable [] codes;

  /** By row. Null if all are 1. */
  private final double @Nullable [] numbers;

  private final Lazy<double[]> largest = new Lazy<>();

  private Coding(int levels, int @Nullable [] codes, double @Nullable [] numbers) {
    this.levels = levels;
    this.codes = codes;
    this.numbers = numbers;
  }

  static Coding of(int[] codes, int levels) {
    return new Coding(levels, codes, null);
  }

  static Coding of(double[] numbers) {
    return new Coding(1, null, numbers);
  }

  int levels() {
    return levels;
  }

  private int rows() {
    return codes != null ? codes.length : Objects.requireNonNull(numbers).length;
  }

  private int code(int row) {
    return codes == null ? 0 : codes[row];
  }

  private double number(int row) {
    return numbers == null ? 1 : numbers[row];
  }

  double at(int level, int row) {
    return (code(row) == level ? 1 : 0) * number(row);
  }

  /** One level's column, which the caller must not change. */
  double[] column(int level) {
    if (codes == null && numbers != null) {
      return numbers;
    }
    double[] column = new double[rows()];
    Arrays.setAll(column, row -> at(level, row));
    return column;
  }

  /** As {@link Vectors#largest}. */
  double largest(int level) {
    return codes == null ? Vectors.largest(column(0)) : largest.get(this::largestByLevel)[level];
  }

  private double[] largestByLevel() {
    double[] sizes = new double[levels];
    for (int row = 0; row < rows(); row++) {
      sizes[code(row)] = Math.max(sizes[code(row)], Math.abs(number(row)));
    }
    return sizes;
  }

  /** Level a of this and b of the other make level a + b {@link #levels}. */
  Coding times(Coding other) {
    return new Coding(
        Math.multiplyExact(levels, other.levels),
        codes == null && other.codes == null
            ? null
            : IntStream.range(0, rows()).map(row -> code(row) + levels * other.code(row)).toArray(),
        numbers == null
            ? other.numbers
            : other.numbers == null ? numbers : Vectors.product(numbers, other.numbers));
  }

  /** From these rows to those of their table. */
  Coding inTable(Rows rows) {
    int[] byRow = new int[rows.table().rowCount()];
    for (int i = 0; i < rows.size(); i++) {
      byRow[rows.indices()[i]] = code(i);
    }
    return new Coding(levels, byRow, numbers == null ? null : rows.inTable(numbers));
  }

  /** Each level's column on these rows. */
  List<SparseColumn> columns(int[] rows) {
    int[] counts = new int[levels];
    for (int row : rows) {
      counts[code(row)]++;
    }
    int[][] places = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    double[][] values = Arrays.stream(counts).mapToObj(double[]::new).toArray(double[][]::new);
    for (int place = rows.length - 1; place >= 0; place--) {
      int level = code(rows[place]);
      int at = --counts[level];
      places[level][at] = place;
      values[level][at] = number(rows[place]);
    }
    return IntStream.range(0, levels)
        .mapToObj(level -> new SparseColumn(places[level], values[level]))
        .toList();
  }
}
