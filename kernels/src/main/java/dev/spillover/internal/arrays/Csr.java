package dev.spillover.internal.arrays;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A square matrix in compressed sparse rows. The arrays are shared and never changed. Except on the
 * way into Relabelling, and in a copy that serves only for products, each row's columns are sorted.
 */
public record Csr(int[] rowStart, int[] columns, double[] values) implements Serializable {
  public int size() {
    return rowStart.length - 1;
  }

  public int links() {
    return rowStart[size()];
  }

  public int start(int row) {
    return rowStart[row];
  }

  public int end(int row) {
    return rowStart[row + 1];
  }

  public double get(int row, int column) {
    int at = Arrays.binarySearch(columns, start(row), end(row), column);
    return at < 0 ? 0 : values[at];
  }

  /** The same pattern with other values. */
  public Csr withValues(double[] other) {
    return new Csr(rowStart, columns, other);
  }

  public boolean hasPatternOf(Csr other) {
    return Arrays.equals(rowStart, other.rowStart) && Arrays.equals(columns, other.columns);
  }

  public double[] rowSums() {
    double[] sums = new double[size()];
    for (int row = 0; row < sums.length; row++) {
      for (int link = start(row); link < end(row); link++) {
        sums[row] += values[link];
      }
    }
    return sums;
  }

  public double[] squaredRowNorms() {
    double[] sums = new double[size()];
    for (int row = 0; row < sums.length; row++) {
      for (int link = start(row); link < end(row); link++) {
        sums[row] += values[link] * values[link];
      }
    }
    return sums;
  }

  /** Row and column i become {@code label[i]}, or go if that is -1. Rows come out unsorted. */
  public Csr renumbered(int[] label, int newSize) {
    int[] from = new int[links()];
    int[] to = new int[links()];
    double[] kept = new double[links()];
    int count = 0;
    for (int row = 0; row < size(); row++) {
      for (int link = start(row); link < end(row); link++) {
        if (label[row] >= 0 && label[columns[link]] >= 0) {
          from[count] = label[row];
          to[count] = label[columns[link]];
          kept[count++] = values[link];
        }
      }
    }
    return ofEntries(newSize, from, to, kept, count);
  }

  /**
   * The rows and columns of this rising list. Each row that keeps a link may be scaled to sum to 1.
   */
  public Csr among(int[] kept, boolean normalised) {
    int[] label = new int[size()];
    Arrays.fill(label, -1);
    int most = 0;
    for (int i = 0; i < kept.length; i++) {
      label[kept[i]] = i;
      most += end(kept[i]) - start(kept[i]);
    }
    int[] starts = new int[kept.length + 1];
    int[] to = new int[most];
    double[] weights = new double[most];
    int count = 0;
    for (int i = 0; i < kept.length; i++) {
      double sum = 0;
      for (int link = start(kept[i]); link < end(kept[i]); link++) {
        if (label[columns[link]] >= 0) {
          to[count] = label[columns[link]];
          weights[count++] = values[link];
          sum += values[link];
        }
      }
      for (int link = starts[i]; normalised && link < count; link++) {
        weights[link] /= sum;
      }
      starts[i + 1] = count;
    }
    return new Csr(starts, Arrays.copyOf(to, count), Arrays.copyOf(weights, count));
  }

  /** These along the diagonal. */
  public static Csr blockDiagonal(List<Csr> blocks) {
    int[] starts = new int[blocks.stream().mapToInt(Csr::size).reduce(1, Math::addExact)];
    int[] to = new int[blocks.stream().mapToInt(Csr::links).reduce(0, Math::addExact)];
    double[] weights = new double[to.length];
    int first = 0;
    for (Csr block : blocks) {
      int before = starts[first];
      for (int row = 1; row <= block.size(); row++) {
        starts[first + row] = before + block.rowStart[row];
      }
      for (int link = 0; link < block.links(); link++) {
        to[before + link] = first + block.columns[link];
      }
      System.arraycopy(block.values, 0, weights, before, block.links());
      first += block.size();
    }
    return new Csr(starts, to, weights);
  }

  /** W ⊗ E, where E is square of this size with one entry of 1. */
  public Csr asBlock(int size, int row, int column) {
    int[] starts = new int[Math.multiplyExact(size(), size) + 1];
    Arrays.setAll(starts, i -> rowStart[i / size + (i % size > row ? 1 : 0)]);
    return new Csr(
        starts, Arrays.stream(columns, 0, links()).map(j -> j * size + column).toArray(), values);
  }

  public Csr transpose() {
    int[] starts = startsOfRows(columns, links(), size());
    int[] next = starts.clone();
    int[] rows = new int[links()];
    double[] moved = new double[links()];
    for (int row = 0; row < size(); row++) {
      for (int link = start(row); link < end(row); link++) {
        int at = next[columns[link]]++;
        rows[at] = row;
        moved[at] = values[link];
      }
    }
    Csr transposed = new Csr(starts, rows, moved);
    return hasPatternOf(transposed) ? withValues(moved) : transposed;
  }

  /** The matrix with the first {@code count} of these entries, unsorted within each row. */
  public static Csr ofEntries(int size, int[] rows, int[] columns, double[] values, int count) {
    int[] starts = startsOfRows(rows, count, size);
    int[] next = starts.clone();
    int[] placed = new int[count];
    double[] moved = new double[count];
    for (int entry = 0; entry < count; entry++) {
      int at = next[rows[entry]]++;
      placed[at] = columns[entry];
      moved[at] = values[entry];
    }
    return new Csr(starts, placed, moved);
  }

  static int[] startsOfRows(int[] rows, int count, int size) {
    int[] starts = new int[size + 1];
    for (int entry = 0; entry < count; entry++) {
      starts[rows[entry] + 1]++;
    }
    for (int row = 0; row < size; row++) {
      starts[row + 1] += starts[row];
    }
    return starts;
  }

  /** The trace of this times the other's transpose: the sum of their entries' products. */
  public double innerProduct(Csr other) {
    if (hasPatternOf(other)) {
      return Vectors.dot(values, other.values);
    }
    double sum = 0;
    for (int row = 0; row < size(); row++) {
      for (int link = start(row); link < end(row); link++) {
        sum += values[link] * other.get(row, columns[link]);
      }
    }
    return sum;
  }

  /** All n * n entries in column-major order. */
  public double[] toDense() {
    double[] dense = new double[Math.multiplyExact(size(), size())];
    for (int row = 0; row < size(); row++) {
      for (int link = start(row); link < end(row); link++) {
        dense[columns[link] * size() + row] = values[link];
      }
    }
    return dense;
  }
}
