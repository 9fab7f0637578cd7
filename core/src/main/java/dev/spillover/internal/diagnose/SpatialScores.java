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

  /** WXb. */
  private final double[] laggedMean;

  /** What that adds to the variance of ρ's score. */
  private final double fromMean;

  /** Whether X spans WXb, so that a lag and spatial errors have the same score. */
  final boolean alike;

  SpatialScores(Problem problem, LikelihoodColumns data, Point at) {
    SumOfSquares squares = data.squares;
    ShortFilter filtering = squares.filtering();
    int periods = squares.extent().periods();
    ColumnAndLag u = squares.disturbance(at.beta(), 0);
    e = filtering.apply(u, 0, at.theta());
    double[] laggedError = filtering.fall(u, 0, at.theta());
    double[] wy =
        filtering.apply(
            ColumnAndLag.withoutLag(data.columns.of(data.equation.outcome().lagged(0))),
            0,
            at.theta());
    laggedMean =
        Vectors.plusScaled(wy, -1, filtering.apply(ColumnAndLag.withoutLag(laggedError), 0, 1));
    LagMoment moment = LagMoment.of(problem);
    x = squares.filteredX(0, at.theta());
    LeastSquares regression = LeastSquares.on(x);
    alike =
        ShortColumns.spans(regression, laggedMean)
            || Vectors.norm(laggedMean) <= 1e-13 * Vectors.norm(wy);
    sigma2 = at.sigma2();
    lag = Vectors.dot(e, wy) / sigma2 - periods * moment.mean();
    error = Vectors.dot(e, laggedError) / sigma2 - periods * moment.mean();
    trace = periods * moment.variance();
    fromMean = regression.sumOfSquares(laggedMean) / sigma2;
  }

  /**
   * The LM tests of Anselin (1988), and the robust ones of Anselin, Bera, Florax and Yoon (1996).
   */
  List<TestResult> ofLagAndErrors() {
    double apart = alike ? Double.NaN : fromMean;
    double robustLag = Math.pow(lag - error, 2) / apart;
    double robustError =
        Math.pow(error - trace * lag / (trace + apart), 2) / (trace * apart / (trace + apart));
    return List.of(
        TestStatistic.chiSquare("lm-lag", "LM for a spatial lag", lmLag(), 1),
        TestStatistic.chiSquare("lm-error", "LM for spatial errors", error * error / trace, 1),
        TestStatistic.chiSquare("robust-lm-lag", "Robust LM for a spatial lag", robustLag, 1),
        TestStatistic.chiSquare("robust-lm-error", "Robust LM for spatial errors", robustError, 1),
        TestStatistic.chiSquare(
            "lm-sarma", "LM for both (SARMA)", robustLag + error * error / trace, 2));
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
