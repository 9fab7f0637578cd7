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

/**
 * OLS of y on X, on short columns, with the products with W that Moran's I of its residuals needs.
 * M is I - X(X'X)⁻¹X'.
 */
record MoranTest(
    SpatialOperator w,
    List<double[]> x,
    List<double[]> wx,
    List<double[]> transposedWx,
    double[] y,
    double[] wy) {
  static MoranTest of(Problem problem, ShortColumns columns, SeriesColumn y, List<SeriesColumn> x) {
    return new MoranTest(
        problem.lag().facts(),
        columns.of(x),
        columns.of(SeriesColumn.lagged(x, 0)),
        columns.of(SeriesColumn.lagged(x, ~0)),
        columns.of(y),
        columns.of(y.lagged(0)));
  }

  /** Moran's I of the residuals, with the normal p value from its exact mean and variance. */
  TestResult moran(String name, String description) {
    LeastSquares regression = LeastSquares.on(x);
    double[] e = regression.residual(y);
    double scale = w.size() / w.sum();
    double statistic = scale * Vectors.dot(e, laggedResidual(regression)) / Vectors.dot(e, e);
    // With an orthonormal basis Q of X, each trace is that of W less terms in WQ, W'Q and Q'WQ.
    List<double[]> wq = rotated(wx, regression);
    List<double[]> transposedWq = rotated(transposedWx, regression);
    double[][] inner = Moments.form(regression.orthonormalBasis(), wq);
    double traceMw = 0;
    double squares = w.squaredNorm() + w.traceOfSquare();
    for (int j = 0; j < inner.length; j++) {
      double[] both = Vectors.plusScaled(wq.get(j), 1, transposedWq.get(j));
      traceMw -= inner[j][j];
      squares += 2 * Vectors.dot(inner[j], inner[j]) - Vectors.dot(both, both);
    }
    double df = w.size() - x.size();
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
