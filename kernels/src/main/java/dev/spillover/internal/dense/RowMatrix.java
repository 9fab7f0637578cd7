package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A tall row-major matrix: the columns of one unit are adjacent, so a row is a vector load. */
public record RowMatrix(double[] data, int rows, int width) implements Serializable {
  public RowMatrix {
    if (width < 1 || (long) rows * width != data.length) {
      throw new IllegalArgumentException(data.length + " entries are not " + rows + " by " + width);
    }
  }

  public static RowMatrix zeros(int rows, int width) {
    return new RowMatrix(new double[Math.multiplyExact(rows, width)], rows, width);
  }

  /** One column, without a copy. */
  public static RowMatrix of(double[] column) {
    return new RowMatrix(column, column.length, 1);
  }

  /** Independent signs, each 1 or -1. The width is at most 64. */
  public static RowMatrix randomSigns(int rows, int width, SplittableRandom random) {
    return zeros(rows, width).fillWithSigns(random);
  }

  /** Makes this such a matrix, and returns it. */
  public RowMatrix fillWithSigns(SplittableRandom random) {
    for (int row = 0; row < rows; row++) {
      long bits = random.nextLong();
      for (int j = 0; j < width; j++) {
        data[row * width + j] = (int) (bits >>> j & 1) * 2 - 1;
      }
    }
    return this;
  }

  /** The identity's columns {@code chosen[first]} and on, with zeros beyond the last chosen. */
  public static RowMatrix unitVectors(int rows, int width, int[] chosen, int first) {
    RowMatrix matrix = zeros(rows, width);
    for (int j = 0; j < Math.min(width, chosen.length - first); j++) {
      matrix.data[chosen[first + j] * width + j] = 1;
    }
    return matrix;
  }

  /**
   * Applies a job to each block of the identity's columns, on threads. The results are in order.
   */
  public static <T> List<T> mapIdentity(int size, Workers workers, Function<RowMatrix, T> job) {
    int width = 4 * Kernels.MAX_LANES;
    int[] all = IntStream.range(0, size).toArray();
    return workers.map(
        Workers.blocks(size, width),
        (block, team) -> job.apply(unitVectors(size, width, all, block * width)));
  }

  /** Applies a linear operation to columns, a vector's width of them at a time. */
  public static List<double[]> mapColumns(
      List<double[]> columns, UnaryOperator<RowMatrix> operation) {
    List<double[]> results = new ArrayList<>();
    for (int first = 0; first < columns.size(); first += Kernels.MAX_LANES) {
      List<double[]> batch =
          columns.subList(first, Math.min(columns.size(), first + Kernels.MAX_LANES));

      IntStream.range(0, batch.size())
          .mapToObj(operation.apply(packed(batch))::column)
          .forEach(results::add);
    }
    return results;
  }

  /** At most a vector's width of columns, side by side and padded to that width. */
  public static RowMatrix packed(List<double[]> columns) {
    RowMatrix packed = zeros(columns.get(0).length, Kernels.MAX_LANES);
    TallMatrix source = TallMatrix.of(columns);
    double[] block = new double[RowBlocks.ROWS * packed.width];
    for (int first = 0; first < packed.rows; first += RowBlocks.ROWS) {
      int count = Math.min(RowBlocks.ROWS, packed.rows - first);
      source.copyRows(first, count, block, packed.width);
      System.arraycopy(block, 0, packed.data, first * packed.width, count * packed.width);
    }
    return packed;
  }

  public double[] column(int j) {
    double[] column = new double[rows];
    Arrays.setAll(column, row -> data[row * width + j]);
    return column;
  }

  /** The least whole number of vectors that holds this many columns. */
  public static int paddedWidth(int columns) {
    return Workers.blocks(columns, Kernels.MAX_LANES) * Kernels.MAX_LANES;
  }

  public RowMatrix zerosLike() {
    return zeros(rows, width);
  }

  /** A new matrix holding this plus a times the other. */
  public RowMatrix plusScaled(double a, RowMatrix other) {
    return new RowMatrix(Vectors.plusScaled(data, a, other.data), rows, width);
  }

  /** Multiplies or divides each row by its scale, into {@code out}, which may be this. */
  public RowMatrix scaleRows(double[] scales, boolean divide, RowMatrix out) {
    for (int row = 0; row < rows; row++) {
      double scale = divide ? 1 / scales[row] : scales[row];
      for (int at = row * width; at < (row + 1) * width; at++) {
        out.data[at] = scale * data[at];
      }
    }
    return out;
  }

  /** Adds this times a to the sums, where a has an entry for each column from the first on. */
  public void addTimes(double[] a, int first, double[] sums) {
    for (int row = 0; row < rows; row++) {
      double sum = 0;
      for (int j = 0; j < a.length; j++) {
        sum += data[row * width + first + j] * a[j];
      }
      sums[row] += sum;
    }
  }

  /** A copy whose row i is this one's row {@code source[i]}. */
  public RowMatrix gatherRows(int[] source) {
    RowMatrix gathered = zeros(source.length, width);
    for (int row = 0; row < source.length; row++) {
      System.arraycopy(data, source[row] * width, gathered.data, row * width, width);
    }
    return gathered;
  }

  /** The inner product of each column with the same column of the other matrix. */
  public double[] columnProducts(RowMatrix other, Workers workers) {

    return sumOverBlocks(
        workers, (sums, from, to) -> addColumnProducts(other.data, sums, from, to));
  }

  /** For a width of whole vectors. */
  public double[] columnSums(Workers workers) {
    return sumOverBlocks(
        workers,
        (sums, from, to) -> {
          for (int j = 0; j < width; j += 4) {
            addFourSums(j, sums, from, to);
          }
        });
  }

  private void addFourSums(int j, double[] sums, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int at = from * width + j; at < to * width; at += width) {
      s0 += data[at];
      s1 += data[at + 1];
      s2 += data[at + 2];
      s3 += data[at + 3];
    }
    sums[j] += s0;
    sums[j + 1] += s1;
    sums[j + 2] += s2;
    sums[j + 3] += s3;
  }

  private interface Summer {
    void add(double[] sums, int from, int to);
  }

  private double[] sumOverBlocks(Workers workers, Summer task) {
    int block = Workers.rowsPerBlock(width);
    double[][] partial = new double[Workers.blocks(rows, block)][width];
    workers.forRows(rows, width, (from, to) -> task.add(partial[from / block], from, to));
    double[] sums = new double[width];
    for (double[] part : partial) {
      Vectors.addScaled(sums, 1, part);
    }
    return sums;
  }

  private void addColumnProducts(double[] other, double[] sums, int from, int to) {
    if (width == Kernels.MAX_LANES) {
      addEightProducts(other, sums, from, to);
      return;
    }
    for (int at = from * width; at < to * width; at += width) {
      for (int j = 0; j < width; j++) {
        sums[j] += data[at + j] * other[at + j];
      }
    }
  }

  /** The sums stay in registers. Memory sets the pace, so vectors would only cost compiling. */
  private void addEightProducts(double[] other, double[] sums, int from, int to) {
    double s0 = sums[0];
    double s1 = sums[1];
    double s2 = sums[2];
    double s3 = sums[3];
    double s4 = sums[4];
    double s5 = sums[5];
    double s6 = sums[6];
    double s7 = sums[7];
    for (int at = 8 * from; at < 8 * to; at += 8) {
      s0 += data[at] * other[at];
      s1 += data[at + 1] * other[at + 1];
      s2 += data[at + 2] * other[at + 2];
      s3 += data[at + 3] * other[at + 3];
      s4 += data[at + 4] * other[at + 4];
      s5 += data[at + 5] * other[at + 5];
      s6 += data[at + 6] * other[at + 6];
      s7 += data[at + 7] * other[at + 7];
    }
    sums[0] = s0;
    sums[1] = s1;
    sums[2] = s2;
    sums[3] = s3;
    sums[4] = s4;
    sums[5] = s5;
    sums[6] = s6;
    sums[7] = s7;
  }
}
