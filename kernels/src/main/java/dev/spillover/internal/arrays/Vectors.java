package dev.spillover.internal.arrays;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Operations on whole arrays of equal length. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    // The JIT may not reorder a sum, so four are kept to hide the adder's latency.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < x.length - 3; i += 4) {
      s0 += x[i] * y[i];
      s1 += x[i + 1] * y[i + 1];
      s2 += x[i + 2] * y[i + 2];
      s3 += x[i + 3] * y[i + 3];
    }
    for (; i < x.length; i++) {
      s0 += x[i] * y[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  /** A compensated sum, whose error does not grow with the length. */
  public static double sum(double[] x) {
    double sum = 0;
    double lost = 0;
    for (double term : x) {
      double next = sum + term;
      double taken = next - sum;
      lost += (sum - (next - taken)) + (term - taken);
      sum = next;
    }
    return sum + lost;
  }

  public static double mean(double[] x) {
    return sum(x) / x.length;
  }

  /** The largest size of an entry; NaN if one is NaN. */
  public static double largest(double[] x) {
    // Without its sign, a double's bits order like its size, with NaN above all.
    long bits = 0;
    for (double value : x) {
      bits = Math.max(bits, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(bits);
  }

  /** The places of the entries that are not zero. */
  public static int[] nonZeros(double[] x) {
    int[] places = new int[4];
    int count = 0;
    for (int i = 0; i < x.length; i++) {
      if (x[i] != 0) {
        places = count < places.length ? places : Arrays.copyOf(places, 2 * count);
        places[count++] = i;
      }
    }
    return Arrays.copyOf(places, count);
  }

  /** y += a x. */
  public static void addScaled(double[] y, double a, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += a * x[i];
    }
  }

  /** A new array holding y + a x. */
  public static double[] plusScaled(double[] y, double a, double[] x) {
    double[] result = y.clone();
    addScaled(result, a, x);
    return result;
  }

  /** New arrays holding y + a x for each pair of columns. */
  public static List<double[]> plusScaled(List<double[]> y, double a, List<double[]> x) {
    return IntStream.range(0, y.size()).mapToObj(j -> plusScaled(y.get(j), a, x.get(j))).toList();
  }

  /** Takes the mean off each entry. */
  public static void centre(double[] x) {
    double mean = mean(x);
    for (int i = 0; i < x.length; i++) {
      x[i] -= mean;
    }
  }

  /** A new array holding a x. */
  public static double[] scaled(double[] x, double a) {
    return plusScaled(new double[x.length], a, x);
  }

  /** x *= a. */
  public static void scale(double[] x, double a) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= a;
    }
  }

  /** A new array holding the sum of coefficients[j] times columns[j]. */
  public static double[] combine(int length, List<double[]> columns, double[] coefficients) {
    double[] result = new double[length];
    for (int j = 0; j < coefficients.length; j++) {
      addScaled(result, coefficients[j], columns.get(j));
    }
    return result;
  }

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** A new array whose entry i is {@code x[source[i]]}. */
  public static double[] gather(double[] x, int[] source) {
    double[] result = new double[source.length];
    for (int i = 0; i < source.length; i++) {
      result[i] = x[source[i]];
    }
    return result;
  }

  /** A new array whose entry {@code target[i]} is x[i], for a permutation. */
  public static double[] scatter(double[] x, int[] target) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[target[i]] = x[i];
    }
    return result;
  }

  /** A new array holding x[i] y[i]. */
  public static double[] product(double[] x, double[] y) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = x[i] * y[i];
    }
    return result;
  }

  /** X'X for a few short columns. */
  public static double[][] innerProducts(List<double[]> columns) {
    double[][] products = new double[columns.size()][columns.size()];
    for (int i = 0; i < products.length; i++) {
      for (int j = 0; j <= i; j++) {
        products[i][j] = dot(columns.get(i), columns.get(j));
        products[j][i] = products[i][j];
      }
    }
    return products;
  }

  /** X'y. */
  public static double[] dots(List<double[]> columns, double[] y) {
    return columns.stream().mapToDouble(column -> dot(column, y)).toArray();
  }

  /** The rows of the matrix with these columns, of which there is at least one. */
  public static List<double[]> transpose(List<double[]> columns) {
    double[][] rows = new double[columns.get(0).length][columns.size()];
    // A band of columns stays in cache while each row takes its entries.
    for (int first = 0; first < columns.size(); first += 32) {
      double[][] band =
          columns.subList(first, Math.min(columns.size(), first + 32)).toArray(new double[0][]);
      for (int i = 0; i < rows.length; i++) {
        for (int j = 0; j < band.length; j++) {
          rows[i][first + j] = band[j][i];
        }
      }
    }
    return List.of(rows);
  }

  /** A new array holding x and then more. */
  public static double[] append(double[] x, double... more) {
    double[] result = Arrays.copyOf(x, x.length + more.length);
    System.arraycopy(more, 0, result, x.length, more.length);
    return result;
  }
}
