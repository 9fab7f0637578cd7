package dev.spillover.internal.estimate.gmm;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.WeightingMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * g(θ) = (e'P₁e, …, e'P_q e, Q'e) for e = y - Zθ, as small cross-products of V = [y, Z]. With v =
 * (1, -θ), each moment is a quadratic or linear form in v.
 *
 * @param quadratic for each P, the symmetric part of V'PV
 * @param linear for each instrument q, V'q
 */
public record Moments(List<double[][]> quadratic, List<double[]> linear) {
  /** The symmetric part of A'B. */
  public static double[][] form(List<double[]> a, List<double[]> b) {
    double[][] form = DenseProducts.inner(a, b);
    for (int i = 0; i < form.length; i++) {
      for (int j = 0; j <= i; j++) {
        form[i][j] = (form[i][j] + form[j][i]) / 2;
        form[j][i] = form[i][j];
      }
    }
    return form;
  }

  public int count() {
    return quadratic.size() + linear.size();
  }

  private static double[] combination(double[] theta) {
    return DoubleStream.concat(DoubleStream.of(1), Arrays.stream(theta).map(value -> -value))
        .toArray();
  }

  public double[] at(double[] theta) {
    double[] v = combination(theta);
    return Stream.concat(
            quadratic.stream().map(form -> Vectors.dots(List.of(form), v)), linear.stream())
        .mapToDouble(row -> Vectors.dot(row, v))
        .toArray();
  }

  public double objective(double[] theta) {
    double[] g = at(theta);
    return Vectors.dot(g, g);
  }

  /** The columns of D = ∂g/∂θ'. */
  public List<double[]> derivatives(double[] theta) {
    double[] v = combination(theta);
    return IntStream.rangeClosed(1, theta.length)
        .mapToObj(
            j ->
                DoubleStream.concat(
                        quadratic.stream().mapToDouble(form -> -2 * Vectors.dot(form[j], v)),
                        linear.stream().mapToDouble(row -> -row[j]))
                    .toArray())
        .toList();
  }

  /**
   * Moments h with h'h = g'Ω⁻¹g, where Ω has these two diagonal blocks. A moment that the others
   * determine goes, so the count is Ω's rank.
   */
  public Moments weightedBy(double[][] quadraticVariance, double[][] linearVariance) {
    int size = quadratic.isEmpty() ? 0 : quadratic.get(0).length;
    List<double[]> flat =
        quadratic.stream()
            .map(form -> Stream.of(form).flatMapToDouble(Arrays::stream).toArray())
            .toList();
    List<double[][]> forms =
        whiten(flat, quadraticVariance).stream()
            .map(
                entries ->
                    IntStream.range(0, size)
                        .mapToObj(i -> Arrays.copyOfRange(entries, i * size, (i + 1) * size))
                        .toArray(double[][]::new))
            .toList();
    return new Moments(forms, whiten(linear, linearVariance));
  }

  private static List<double[]> whiten(List<double[]> rows, double[][] variance) {
    return rows.isEmpty()
        ? rows
        : Vectors.transpose(new WeightingMatrix(variance).whiten(Vectors.transpose(rows)));
  }
}
