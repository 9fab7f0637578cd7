package dev.spillover.internal.estimate;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.GivenColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ShortColumns;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Regresses squared residuals on the regressors and a constant. */
public final class Heteroskedasticity {

  private Heteroskedasticity() {}

  /**
   * Breusch and Pagan's test and then Koenker's, on a cross-section; none if no regressor varies.
   */
  public static List<TestResult> tests(Problem problem, List<SeriesColumn> x, double[] residuals) {
    double[] squares = Vectors.product(residuals, residuals);
    Vectors.scale(squares, squares.length / Vectors.dot(residuals, residuals));
    GivenColumn response = new GivenColumn(squares);
    ShortColumns columns =
        problem
            .effects()
            .compress(
                Stream.concat(Stream.of(SeriesColumn.ONE, response), x.stream()).toList(),
                problem.workers());
    LeastSquares regression = LeastSquares.on(List.of(columns.of(SeriesColumn.ONE)));
    double total = regression.sumOfSquares(columns.of(response));
    int df = columns.extend(regression, x).size();
    double explained = Math.max(0, total - regression.sumOfSquares(columns.of(response)));
    double koenker = total > 1e-20 * squares.length ? squares.length * explained / total : 0;
    return named(explained / 2, koenker, df);
  }

  static TestResult byLinks(double statistic) {
    return TestStatistic.chiSquare(
        Rejections.VARIANCE_BY_LINKS, "Equal variances (by neighbours)", statistic, 1);
  }

  static List<TestResult> named(double breuschPagan, double koenker, int df) {
    return df == 0
        ? List.of()
        : List.of(
            TestStatistic.chiSquare(
                "breusch-pagan", "Equal variances (Breusch-Pagan)", breuschPagan, df),
            TestStatistic.chiSquare("koenker", "Equal variances (Koenker)", koenker, df));
  }

  /** Koenker's test, which unlike the other does not assume normal errors. */
  public static Optional<TestResult> koenker(List<TestResult> tests) {
    return tests.stream().filter(test -> test.name().equals("koenker")).findFirst();
  }
}
