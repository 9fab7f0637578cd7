package dev.spillover.internal.simd;

import dev.spillover.internal.sparse.Csr;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, loaded by name from {@link Simd}. They use only loads, stores,
 * broadcasts, sums and products: no mask or gather, which NEON and AVX2 lack or do slowly. No
 * vector crosses a method boundary, because one that is not inlined would be boxed.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > MAX_LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Serves panels whose rows are no whole number of vectors. */
  private final Kernels scalar = new ScalarKernels();

  @Override
  public int vectorBits() {
    return SPECIES.vectorBitSize();
  }

  @Override
  public void multiply(Csr w, double[] x, int width, int from, int to, double[] y, int yAt) {
    if (width % LANES != 0) {
      scalar.multiply(w, x, width, from, to, y, yAt);
      return;
    }
    for (int j = 0; j < width; j += LANES) {
      lagLanes(w, x, width, j, from, to, y, yAt + j);
    }
  }

  private static void lagLanes(
      Csr w, double[] x, int width, int j, int from, int to, double[] y, int yAt) {
    int[] columns = w.columns();
    double[] values = w.values();
    for (int row = from, link = w.start(from), at = yAt; row < to; row++, at += width) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      int end = w.end(row);
      // Rows are short, and the JIT's own unrolling costs more to set up than a row takes.
      for (; link + 1 < end; link += 2) {
        DoubleVector first = DoubleVector.fromArray(SPECIES, x, columns[link] * width + j);
        DoubleVector second = DoubleVector.fromArray(SPECIES, x, columns[link + 1] * width + j);
        sum = sum.add(first.mul(values[link])).add(second.mul(values[link + 1]));
      }
      if (link < end) {
        sum =
            sum.add(
                DoubleVector.fromArray(SPECIES, x, columns[link] * width + j).mul(values[link]));
        link++;
      }
      sum.intoArray(y, at);
    }
  }

  @Override
  public void combine(
      double[] step, double[] v, double[] x, double[] y, double[] z, int at, int length) {
    double a = step[0];
    double b = step[1];
    double c = step[2];
    double d = step[3];
    int whole = SPECIES.loopBound(length);
    for (int i = 0; i < whole; i += LANES) {
      DoubleVector.fromArray(SPECIES, v, i)
          .mul(a)
          .add(DoubleVector.fromArray(SPECIES, x, at + i).mul(b))
          .add(DoubleVector.fromArray(SPECIES, y, at + i).mul(c))
          .add(DoubleVector.fromArray(SPECIES, z, at + i).mul(d))
          .intoArray(y, at + i);
    }
    ScalarKernels.combineFrom(whole, step, v, x, y, z, at, length);
  }

  @Override
  public void addColumnProducts(
      double[] x, double[] y, double[] sums, int width, int from, int to) {
    if (width % LANES != 0) {
      scalar.addColumnProducts(x, y, sums, width, from, to);
      return;
    }
    for (int j = 0; j < width; j += LANES) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, sums, j);
      for (int row = from; row < to; row++) {
        int at = row * width + j;
        sum =
            sum.add(
                DoubleVector.fromArray(SPECIES, x, at).mul(DoubleVector.fromArray(SPECIES, y, at)));
      }
      sum.intoArray(sums, j);
    }
  }

  @Override
  public void addProduct(
      double sign,
      double[] a,
      int aAt,
      int aStride,
      double[] b,
      int bAt,
      int bStride,
      double[] c,
      int cAt,
      int cStride,
      int rows,
      int columns,
      int depth,
      boolean lower) {
    int j = 0;
    for (; j + 4 <= columns; j += 4) {
      for (int i = lower ? j : 0; i < rows; i += LANES) {
        fourColumns(
            sign,
            a,
            aAt + i,
            aStride,
            b,
            bAt + j,
            bStride,
            c,
            cAt + j * cStride + i,
            cStride,
            depth);
      }
    }
    for (; j < columns; j++) {
      for (int i = lower ? j : 0; i < rows; i += LANES) {
        oneColumn(sign, a, aAt + i, aStride, b, bAt + j, bStride, c, cAt + j * cStride + i, depth);
      }
    }
  }

  /** One load of A feeds four sums, which stay in registers over the whole depth. */
  private static void fourColumns(
      double sign,
      double[] a,
      int aAt,
      int aStride,
      double[] b,
      int bAt,
      int bStride,
      double[] c,
      int cAt,
      int cStride,
      int depth) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int p = aAt, q = bAt, end = aAt + depth * aStride; p < end; p += aStride, q += bStride) {
      DoubleVector column = DoubleVector.fromArray(SPECIES, a, p);
      s0 = s0.add(column.mul(b[q]));
      s1 = s1.add(column.mul(b[q + 1]));
      s2 = s2.add(column.mul(b[q + 2]));
      s3 = s3.add(column.mul(b[q + 3]));
    }
    int at = cAt;
    DoubleVector.fromArray(SPECIES, c, at).add(s0.mul(sign)).intoArray(c, at);
    at += cStride;
    DoubleVector.fromArray(SPECIES, c, at).add(s1.mul(sign)).intoArray(c, at);
    at += cStride;
    DoubleVector.fromArray(SPECIES, c, at).add(s2.mul(sign)).intoArray(c, at);
    at += cStride;
    DoubleVector.fromArray(SPECIES, c, at).add(s3.mul(sign)).intoArray(c, at);
  }

  private static void oneColumn(
      double sign,
      double[] a,
      int aAt,
      int aStride,
      double[] b,
      int bAt,
      int bStride,
      double[] c,
      int cAt,
      int depth) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int p = aAt, q = bAt, end = aAt + depth * aStride; p < end; p += aStride, q += bStride) {
      sum = sum.add(DoubleVector.fromArray(SPECIES, a, p).mul(b[q]));
    }
    DoubleVector.fromArray(SPECIES, c, cAt).add(sum.mul(sign)).intoArray(c, cAt);
  }

  @Override
  public void substitute(
      double[] x,
      int width,
      int target,
      int[] rows,
      int rowsAt,
      double[] factor,
      int factorAt,
      int factorStride,
      int count,
      double scale) {
    if (width % LANES != 0) {
      scalar.substitute(
          x, width, target, rows, rowsAt, factor, factorAt, factorStride, count, scale);
      return;
    }
    int j = 0;
    for (; j + 4 * LANES <= width; j += 4 * LANES) {
      int at = target * width + j;
      DoubleVector s0 = DoubleVector.fromArray(SPECIES, x, at);
      DoubleVector s1 = DoubleVector.fromArray(SPECIES, x, at + LANES);
      DoubleVector s2 = DoubleVector.fromArray(SPECIES, x, at + 2 * LANES);
      DoubleVector s3 = DoubleVector.fromArray(SPECIES, x, at + 3 * LANES);
      for (int i = 0; i < count; i++) {
        DoubleVector entry = DoubleVector.broadcast(SPECIES, factor[factorAt + i * factorStride]);
        int source = rows[rowsAt + i] * width + j;
        s0 = s0.sub(DoubleVector.fromArray(SPECIES, x, source).mul(entry));
        s1 = s1.sub(DoubleVector.fromArray(SPECIES, x, source + LANES).mul(entry));
        s2 = s2.sub(DoubleVector.fromArray(SPECIES, x, source + 2 * LANES).mul(entry));
        s3 = s3.sub(DoubleVector.fromArray(SPECIES, x, source + 3 * LANES).mul(entry));
      }
      DoubleVector scales = DoubleVector.broadcast(SPECIES, scale);
      s0.mul(scales).intoArray(x, at);
      s1.mul(scales).intoArray(x, at + LANES);
      s2.mul(scales).intoArray(x, at + 2 * LANES);
      s3.mul(scales).intoArray(x, at + 3 * LANES);
    }
    for (; j < width; j += LANES) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, x, target * width + j);
      for (int i = 0; i < count; i++) {
        DoubleVector source = DoubleVector.fromArray(SPECIES, x, rows[rowsAt + i] * width + j);
        sum = sum.sub(source.mul(factor[factorAt + i * factorStride]));
      }
      sum.mul(scale).intoArray(x, target * width + j);
    }
  }
}
