package dev.spillover.internal.estimate;

import dev.spillover.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The two diagonal blocks of Ω, or of the covariance between two equations' moments. */
public record MomentVariance(double[][] quadratic, double[][] linear) {
  /** The caller must not change it. */
  public double[][] whole() {
    if (quadratic.length == 0) {
      return linear;
    }
    return Stream.concat(
            Stream.of(quadratic).map(row -> Vectors.append(row, new double[linear.length])),
            Stream.of(linear).map(row -> Vectors.append(new double[quadratic.length], row)))
        .toArray(double[][]::new);
  }

  /** Block (i, j) of a matrix of square blocks. */
  public static double[][] block(double[][] whole, int size, int i, int j) {
    return IntStream.range(0, size)
        .mapToObj(row -> Arrays.copyOfRange(whole[i * size + row], j * size, (j + 1) * size))
        .toArray(double[][]::new);
  }
}
