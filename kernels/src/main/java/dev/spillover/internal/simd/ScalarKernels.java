package dev.spillover.internal.simd;

import dev.spillover.internal.sparse.Csr;

/** The kernels in plain Java. Four sums run side by side, which hides the adder's latency. */
final class ScalarKernels implements Kernels {
  @Override
  public int vectorBits() {
    return 0;
  }

  @Override
  public void multiply(Csr w, double[] x, int width, int from, int to, double[] y, int yAt) {
    int j = 0;
    for (; j + 4 <= width; j += 4) {
      lagFourColumns(w, x, width, j, from, to, y, yAt + j);
    }
    for (; j < width; j++) {
      lagOneColumn(w, x, width, j, from, to, y, yAt + j);
    }
  }

  private static void lagFourColumns(
      Csr w, double[] x, int width, int j, int from, int to, double[] y, int yAt) {
    int[] columns = w.columns();
    double[] values = w.values();
    for (int row = from, link = w.start(from), at = yAt; row < to; row++, at += width) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int end = w.end(row); link < end; link++) {
        int source = columns[link] * width + j;
        double weight = values[link];
        s0 += weight * x[source];
        s1 += weight * x[source + 1];
        s2 += weight * x[source + 2];
        s3 += weight * x[source + 3];
      }
      y[at] = s0;
      y[at + 1] = s1;
      y[at + 2] = s2;
      y[at + 3] = s3;
    }
  }

  private static void lagOneColumn(
      Csr w, double[] x, int width, int j, int from, int to, double[] y, int yAt) {
    int[] columns = w.columns();
    double[] values = w.values();
    for (int row = from, link = w.start(from), at = yAt; row < to; row++, at += width) {
      double sum = 0;
      for (int end = w.end(row); link < end; link++) {
        sum += values[link] * x[columns[link] * width + j];
      }
      y[at] = sum;
    }
  }

  @Override
  public void combine(
      double[] step, double[] v, double[] x, double[] y, double[] z, int at, int length) {
    combineFrom(0, step, v, x, y, z, at, length);
  }

  static void combineFrom(
      int first,
      double[] step,
      double[] v,
      double[] x,
      double[] y,
      double[] z,
      int at,
      int length) {
    double a = step[0];
    double b = step[1];
    double c = step[2];
    double d = step[3];
    for (int i = first; i < length; i++) {
      y[at + i] = a * v[i] + b * x[at + i] + c * y[at + i] + d * z[at + i];
    }
  }

  @Override
  public void addColumnProducts(
      double[] x, double[] y, double[] sums, int width, int from, int to) {
    for (int at = from * width; at < to * width; at += width) {
      for (int j = 0; j < width; j++) {
        sums[j] += x[at + j] * y[at + j];
      }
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

    for (int j = 0; j < columns; j++) {
      for (int i = lower ? j : 0; i < rows; i += 4) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int p = 0; p < depth; p++) {
          double factor = b[bAt + j + p * bStride];
          int source = aAt + i + p * aStride;
          s0 += a[source] * factor;
          s1 += a[source + 1] * factor;
          s2 += a[source + 2] * factor;
          s3 += a[source + 3] * factor;
        }
        int target = cAt + j * cStride + i;
        c[target] += sign * s0;
        c[target + 1] += sign * s1;
        c[target + 2] += sign * s2;
        c[target + 3] += sign * s3;
      }
    }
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
    int at = target * width;
    int j = 0;
    for (; j + 4 <= width; j += 4) {
      double s0 = x[at + j];
      double s1 = x[at + j + 1];
      double s2 = x[at + j + 2];
      double s3 = x[at + j + 3];
      for (int i = 0; i < count; i++) {
        double entry = factor[factorAt + i * factorStride];
        int source = rows[rowsAt + i] * width + j;
        s0 -= entry * x[source];
        s1 -= entry * x[source + 1];
        s2 -= entry * x[source + 2];
        s3 -= entry * x[source + 3];
      }
      x[at + j] = s0 * scale;
      x[at + j + 1] = s1 * scale;
      x[at + j + 2] = s2 * scale;
      x[at + j + 3] = s3 * scale;
    }
    for (; j < width; j++) {
      double sum = x[at + j];
      for (int i = 0; i < count; i++) {
        sum -= factor[factorAt + i * factorStride] * x[rows[rowsAt + i] * width + j];
      }
      x[at + j] = sum * scale;
    }
  }
}
