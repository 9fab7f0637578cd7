package dev.spillover.internal.design;

import dev.spillover.internal.parallel.Workers;
import java.io.Serializable;
import java.util.function.IntFunction;

/** A column that a pass can produce. Equal descriptions are the same column. */
public interface DescribedColumn extends Serializable {
  /** A column in one period. */
  interface Entries {
    /** Writes those from a row on, at a stride. */
    void copy(int first, int count, double[] out, int at, int stride);
  }

  /** Entry i is {@code data[offset + i * width] - mean}. */
  record Strided(double[] data, int offset, int width, double mean) implements Entries {
    public double get(int row) {
      return data[offset + row * width] - mean;
    }

    @Override
    public void copy(int first, int count, double[] out, int at, int stride) {
      if (width == 1 && stride == 1 && mean == 0) {
        System.arraycopy(data, offset + first, out, at, count);
        return;
      }
      for (int i = 0; i < count; i++) {
        out[at + i * stride] = get(first + i);
      }
    }
  }

  /** The period that a block has come to. */
  interface Source {
    Strided read(SeriesColumn column);

    /** Counted from 0. */
    int index();

    /** For the products that a column makes itself. */
    Workers workers();

    /** What is carried through the block's periods under this key, made from the block's number. */
    <T> T carried(Object key, IntFunction<T> atStart);
  }

  /** Its entries, from the period's series and their lags. */
  Entries in(Source period);

  /** The same less each period's mean. */
  DescribedColumn centred();
}
