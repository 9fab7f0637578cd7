package dev.spillover.internal.diagnose;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.estimate.NormalEstimate;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.estimate.gmm.Moments;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * OLS of y on X, on short columns, with the products with W that Moran's I of its residuals needs.
 * M is I - X(X'X)⁻¹X'.
 */
record MoranTest(
    Links w,
    List<double[]> x,
    List<double[]> wx,
    List<double[]> transposedWx,
    double[] y,
    double[] wy) {
  /** W net of any effects: N/Σw, the rows less the effects' rank, tr W, and tr(WW + W'W). */
  record Links(double scale, long free, double trace, double squares) {}

  static MoranTest of(Problem problem, ShortColumns columns, SeriesColumn y, List<SeriesColumn> x) {
    SpatialOperator w = problem.lag().facts();
    return new MoranTest(
        new Links(w.size() / w.sum(), w.size(), 0, w.squaredNorm() + w.traceOfSquare()),
        columns.of(x),
        columns.of(SeriesColumn.lagged(x, 0)),
        columns.of(SeriesColumn.lagged(x, ~0)),
        columns.of(y),
        columns.of(y.lagged(0)));
  }

  TestResult ofResiduals() {
    return moran("moran", "Moran's I of the residuals");
  }

  /** Where X is an intercept. Any permutations deal out the response, and lag it anew. */
  List<TestResult> ofResponse(
      Problem problem, Supplier<double[]> response, UnaryOperator<double[]> lag) {
    TestResult normal = moran("moran-response", "Moran's I of the response");
    if (problem.spec().permutations() == 0) {
      return List.of(normal);
    }
    problem.stage("permuting the response");
    return List.of(
        normal, MoranPermutations.test(problem, normal.statistic(), response.get(), lag));
  }

  /** Moran's I of the residuals, with the normal p value from its exact mean and variance. */
  private TestResult moran(String name, String description) {
    LeastSquares regression = LeastSquares.on(x);
    double[] e = regression.residual(y);
    double scale = w.scale;
    double statistic = scale * Vectors.dot(e, laggedResidual(regression)) / Vectors.dot(e, e);
    // With an orthonormal basis Q of X, each trace is that of W less terms in WQ, W'Q and Q'WQ.
    List<double[]> wq = rotated(wx, regression);
    List<double[]> transposedWq = rotated(transposedWx, regression);
    double[][] inner = Moments.form(regression.orthonormalBasis(), wq);
    double traceMw = w.trace;
    double squares = w.squares;
    for (int j = 0; j < inner.length; j++) {
      double[] both = Vectors.plusScaled(wq.get(j), 1, transposedWq.get(j));
      traceMw -= inner[j][j];
      squares += 2 * Vectors.dot(inner[j], inner[j]) - Vectors.dot(both, both);
    }
    double df = (double) (w.free - x.size());
    double mean = scale * traceMw / df;
    double second = scale * scale * (squares + traceMw * traceMw) / (df * (df + 2));
    // Where all units are each other's neighbours, I is a constant.
    double z =
        second - mean * mean > 1e-9 * second
            ? (statistic - mean) / Math.sqrt(second - mean * mean)
            : Double.NaN;
    return new TestStatistic(
        name, description, statistic, OptionalInt.empty(), NormalEstimate.twoSidedP(z));
  }

  private List<double[]> rotated(List<double[]> columns, LeastSquares regression) {
    return DenseProducts.combine(y.length, columns, regression.inverseTriangle());
  }

  private double[] laggedResidual(LeastSquares regression) {
    return Vectors.plusScaled(wy, -1, Vectors.combine(y.length, wx, regression.coefficients(y)));
  }
}
