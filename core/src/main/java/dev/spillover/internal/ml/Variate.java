package dev.spillover.internal.ml;

import dev.spillover.internal.arrays.Vectors;

/** A short column, and that of M times it. Where no λ needs the second, it is zero. */
public record Variate(double[] values, double[] lag) {
  public static Variate withoutLag(double[] values) {
    return new Variate(values, new double[values.length]);
  }

  Variate plus(double scale, Variate other) {
    return new Variate(
        Vectors.plusScaled(values, scale, other.values), Vectors.plusScaled(lag, scale, other.lag));
  }
}
