package dev.spillover.internal.diagnose;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.effects.ColumnAndLag;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.effects.ShortFilter;
import dev.spillover.internal.estimate.LagMoment;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.estimate.ml.LikelihoodColumns;
import dev.spillover.internal.estimate.ml.Point;
import dev.spillover.internal.estimate.ml.SumOfSquares;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The scores of ρ and λ at zero, on least squares' residuals. A panel has those of a cross-section,
 * R times over (Debarsy and Ertur 2010).
 */
final class SpatialScores {
  private final double lag;
  private final double error;

  /** The variance of λ's score, and its covariance with ρ's. */
  private final double trace;

  private final double sigma2;
  private final List<double[]> x;
  private final double[] e;

  /** Wy - We, which on a balanced sample is WXb. */
  private final double[] laggedMean;

  /** What that adds to the variance of ρ's score. */
  private final double fromMean;

  /**
   * WXb, which has nothing of the errors, unlike the lags of estimated effects and of rows that are
   * not fitted.
   */
  private final double[] laggedRegression;

  /** Whether X spans Wy - We. */
  private final boolean sameScores;

  /** Whether X spans WXb, so that no regressor tells a lag from spatial errors. */
  final boolean alike;

  /** Short columns, net of the effects. */
  record Columns(
      List<double[]> x,
      double[] e,
      double[] wy,
      double[] laggedError,
      double[] laggedMean,
      double[] laggedRegression) {}

  SpatialScores(Columns columns, double sigma2, int periods, LagMoment moment) {
    this.sigma2 = sigma2;
    x = columns.x;
    e = columns.e;
    laggedMean = columns.laggedMean;
    laggedRegression = columns.laggedRegression;
    LeastSquares regression = LeastSquares.on(x);
    Predicate<double[]> spanned =
        column ->
            ShortColumns.spans(regression, column)
                || Vectors.norm(column) <= 1e-13 * Vectors.norm(columns.wy);
    sameScores = spanned.test(laggedMean);
    alike = spanned.test(laggedRegression);
    lag = Vectors.dot(e, columns.wy) / sigma2 - periods * moment.mean();
    error = Vectors.dot(e, columns.laggedError) / sigma2 - periods * moment.mean();
    trace = periods * moment.variance();
    fromMean = regression.sumOfSquares(laggedMean) / sigma2;
  }

  /** On a balanced sample. */
  static SpatialScores of(Problem problem, LikelihoodColumns data, Point at) {
    SumOfSquares squares = data.squares;
    ShortFilter filtering = squares.filtering();
    ColumnAndLag u = squares.disturbance(at.beta(), 0);
    double[] laggedError = filtering.fall(u, 0, at.theta());
    double[] wy =
        filtering.apply(
            ColumnAndLag.withoutLag(data.columns.of(data.equation.outcome().lagged(0))),
            0,
            at.theta());
    double[] laggedMean =
        Vectors.plusScaled(wy, -1, filtering.apply(ColumnAndLag.withoutLag(laggedError), 0, 1));
    return new SpatialScores(
        new Columns(
            squares.filteredX(0, at.theta()),
            filtering.apply(u, 0, at.theta()),
            wy,
            laggedError,
            laggedMean,
            laggedMean),
        at.sigma2(),
        squares.extent().periods(),
        LagMoment.of(problem));
  }

  /**
   * The LM tests of Anselin (1988), and the robust ones of Anselin, Bera, Florax and Yoon (1996).
   */
  List<TestResult> ofLagAndErrors() {
    double[] v = LeastSquares.on(x).residual(laggedRegression);
    double score = alike ? Double.NaN : Vectors.dot(e, v) / sigma2;
    double variance = Vectors.dot(v, v) / sigma2;
    // How fast that score grows with ρ.
    double slope = Vectors.dot(v, laggedMean) / sigma2;
    double robustLag = score * score / variance;
    double robustError =
        Math.pow(slope * error - trace * score, 2) / (trace * (slope * slope + trace * variance));
    double beyondError = sameScores ? Double.NaN : Math.pow(lag - error, 2) / fromMean;
    return List.of(
        TestStatistic.chiSquare("lm-lag", "LM for a spatial lag", lmLag(), 1),
        TestStatistic.chiSquare("lm-error", "LM for spatial errors", error * error / trace, 1),
        TestStatistic.chiSquare("robust-lm-lag", "Robust LM for a spatial lag", robustLag, 1),
        TestStatistic.chiSquare("robust-lm-error", "Robust LM for spatial errors", robustError, 1),
        TestStatistic.chiSquare(
            "lm-sarma", "LM for both (SARMA)", beyondError + error * error / trace, 2));
  }

  private double lmLag() {
    return lag * lag / (trace + fromMean);
  }

  /** Those of Koley and Bera (2024) for these independent columns of WX; none if there are none. */
  List<TestResult> ofDurbinTerms(List<double[]> wx) {
    if (wx.isEmpty()) {
      return List.of();
    }
    LeastSquares wider = LeastSquares.on(Stream.concat(x.stream(), wx.stream()).toList());
    double[] rest = wider.residual(e);
    double durbin = Math.max(0, Vectors.dot(e, e) - Vectors.dot(rest, rest)) / sigma2;
    double adjustedLag =
        Math.pow(error + Vectors.dot(rest, laggedMean) / sigma2, 2)
            / (trace + wider.sumOfSquares(laggedMean) / sigma2);
    return List.of(
        TestStatistic.chiSquare("lm-wx", "LM for lagged regressors (WX)", durbin, wx.size()),
        TestStatistic.chiSquare(
            "robust-lm-wx",
            "Robust LM for WX",
            Math.max(0, durbin + adjustedLag - lmLag()),
            wx.size()),
        TestStatistic.chiSquare(
            "robust-lm-lag-wx", "LM for a spatial lag, given WX", adjustedLag, 1),
        TestStatistic.chiSquare(
            "lm-sdm", "LM for a spatial lag and WX", durbin + adjustedLag, wx.size() + 1));
  }
}
