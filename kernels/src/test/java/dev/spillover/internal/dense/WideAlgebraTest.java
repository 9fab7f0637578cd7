package dev.spillover.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The paths for hundreds of columns, against plain loops. */
class WideAlgebraTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** Each column is zero from so many rows below its diagonal on. */
  private List<double[]> banded(int rows, int columns, int below) {
    List<double[]> matrix = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      double[] column =
          Arrays.copyOf(random.doubles(Math.min(rows, j + below), -1, 1).toArray(), rows);
      column[j % rows] += 10;
      matrix.add(column);
    }
    return matrix;
  }

  private static double[][] plainProducts(List<double[]> a, List<double[]> b) {
    return a.stream().map(column -> Vectors.dots(b, column)).toArray(double[][]::new);
  }

  private static double distance(List<double[]> a, double[][] b) {
    assertThat(a).hasSameSizeAs(b);
    return Vectors.largest(
        IntStream.range(0, b.length)
            .mapToDouble(j -> Vectors.largest(Vectors.plusScaled(a.get(j), -1, b[j])))
            .toArray());
  }

  private static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    IntStream.range(0, size).forEach(j -> identity[j][j] = 1);
    return identity;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 700})
  void productsAreThoseOfPlainLoops(int below) {
    List<double[]> a = banded(601, 530, below);
    List<double[]> b = new ArrayList<>(banded(601, 300, below));
    Collections.fill(b.subList(256, 300), new double[601]);
    List<double[]> weights = banded(530, 270, below);
    assertThat(distance(List.of(DenseProducts.inner(a)), plainProducts(a, a))).isLessThan(1e-12);
    assertThat(distance(List.of(DenseProducts.inner(a, b)), plainProducts(a, b))).isLessThan(1e-12);
    assertThat(
            distance(
                DenseProducts.combine(601, a, weights),
                plainProducts(weights, Vectors.transpose(a))))
        .isLessThan(1e-12);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 700})
  void manyColumnsSolveTheNormalEquations(int below) {
    List<double[]> x = banded(600, 450, below);
    double[] y = random.doubles(600).toArray();
    LeastSquares regression = LeastSquares.on(x);
    double[] residual =
        Vectors.plusScaled(y, -1, Vectors.combine(600, x, regression.coefficients(y)));
    assertThat(Vectors.largest(Vectors.dots(x, residual))).isLessThan(1e-12);
    assertThat(regression.residual(y)).containsExactly(residual, within(1e-13));
    assertThat(distance(regression.coefficients(x.stream()), identity(450))).isLessThan(1e-13);
    assertThat(
            distance(
                List.of(
                    plainProducts(
                        List.of(regression.inverseGram(1)), List.of(plainProducts(x, x)))),
                identity(450)))
        .isLessThan(1e-12);
    List<double[]> q = regression.orthonormalBasis();
    assertThat(distance(q, plainProducts(regression.inverseTriangle(), Vectors.transpose(x))))
        .isLessThan(1e-13);
    assertThat(regression.coordinates(y)).containsExactly(Vectors.dots(q, y), within(1e-13));
  }

  @Test
  void spannedColumnsAreLeftOutTogetherOrOneByOne() {
    List<double[]> x = new ArrayList<>(banded(500, 400, 500));
    x.set(5, Vectors.plusScaled(x.get(1), 2, x.get(3)));
    x.set(290, Vectors.plusScaled(x.get(7), -3, x.get(280)));
    x.set(399, new double[500]);
    LeastSquares together = new LeastSquares();
    BitSet added = together.extend(x, any -> 1e-10);
    assertThat(IntStream.range(0, 400).filter(j -> !added.get(j))).containsExactly(5, 290, 399);
    LeastSquares singly = new LeastSquares();
    x.forEach(column -> singly.extend(List.of(column), any -> 1e-10));
    double[] y = random.doubles(500).toArray();
    assertThat(singly.coefficients(y)).containsExactly(together.coefficients(y), within(1e-13));
  }

  @Test
  void manyMomentsAreWhitenedAsEachIs() {
    WeightingMatrix weighting = new WeightingMatrix(Vectors.innerProducts(banded(420, 450, 450)));
    List<double[]> moments = banded(450, 400, 450);
    assertThat(weighting.rank()).isEqualTo(420);
    assertThat(
            distance(
                weighting.whiten(moments),
                moments.stream().map(weighting::whiten).toArray(double[][]::new)))
        .isLessThan(1e-12);
  }

  /**
   * Dummies for every level, of which the last is spanned, between columns that need their
   * residuals.
   */
  private List<double[]> withDummies(int rows, int levels) {
    List<double[]> columns = new ArrayList<>();
    columns.add(random.doubles(rows, 1e6, 1e6 + 1).toArray());
    for (int level = 0; level < levels; level++) {
      int own = level;
      columns.add(
          IntStream.range(0, rows).mapToDouble(row -> row % levels == own ? 1 : 0).toArray());
    }
    columns.add(new double[rows]);
    columns.add(
        IntStream.range(0, rows)
            .mapToDouble(row -> Math.sin(row % levels) + 1e-6 * random.nextDouble())
            .toArray());
    columns.add(random.doubles(rows).toArray());
    return columns;
  }

  private static List<double[]> compressed(List<double[]> columns, boolean withMeans, int threads) {
    try (Workers workers = new Workers(threads)) {
      return SparseCompression.of(
              columns.get(0).length,
              columns.stream()
                  .map(
                      column ->
                          column[1] == 0
                              ? SparseColumn.nonZeros(column)
                              : SparseColumn.full(column))
                  .toList(),
              withMeans,
              workers)
          .orElseThrow();
    }
  }

  @ParameterizedTest
  @CsvSource({"70,true", "300,true", "300,false"})
  void sparseColumnsKeepTheirProductsAndTheirDigits(int levels, boolean withMeans) {
    List<double[]> columns = withDummies(2000, levels);
    List<double[]> found = compressed(columns, withMeans, 1);
    double[][] products = plainProducts(columns, columns);
    for (int j = 0; j < products.length; j++) {
      for (int i = 0; i <= j; i++) {
        assertThat(Vectors.dot(found.get(i), found.get(j)))
            .isCloseTo(products[i][j], within(1e-13 * Math.sqrt(products[i][i] * products[j][j])));
      }
      assertThat(found.get(j)[0])
          .isCloseTo(
              withMeans ? Vectors.sum(columns.get(j)) / Math.sqrt(2000) : 0,
              within(1e-13 * Math.sqrt(products[j][j])));
    }
    for (int j : new int[] {0, levels + 2}) {
      double[] means = new double[levels];
      double[] column = columns.get(j);
      Arrays.setAll(
          means,
          level -> Vectors.dot(columns.get(level + 1), column) / products[level + 1][level + 1]);
      double rest =
          Vectors.norm(
              Vectors.plusScaled(
                  column, -1, Vectors.combine(2000, columns.subList(1, levels + 1), means)));
      assertThat(Vectors.norm(LeastSquares.on(found.subList(1, levels + 1)).residual(found.get(j))))
          .isCloseTo(rest, within(1e-8 * rest));
    }
    assertThat(distance(compressed(columns, withMeans, 3), found.toArray(new double[0][])))
        .isZero();
  }

  @Test
  void tooManyNearlyDependentColumnsAreDeclined() {
    int rows = 1 << 21;
    List<SparseColumn> columns =
        IntStream.rangeClosed(1, 20)
            .mapToObj(j -> new SparseColumn(new int[] {0, j}, new double[] {1, 1e-4}))
            .toList();
    try (Workers workers = new Workers(1)) {
      assertThat(SparseCompression.of(rows, columns, false, workers)).isEmpty();
      assertThat(SparseCompression.of(100, columns, false, workers)).isPresent();
    }
  }
}
