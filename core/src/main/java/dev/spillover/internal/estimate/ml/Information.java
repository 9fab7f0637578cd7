package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The covariance of (β, ρ, λ) from the expected information matrix. β and the variances are
 * eliminated first, which leaves at most a 2 by 2 matrix to invert, and keeps the digits of
 * collinear regressors.
 */
public final class Information {
  /** Nearer to singular than this, the traces' own errors decide the inverse. */
  static final double SINGULAR = 1e-9;

  private final EffectiveSample extent;

  /** g'g/σ² less what BX explains of it. */
  private final double fromMean;

  /** The {@link PeriodInformation}. */
  final double[][] ofOnePeriod;

  public final double[][] covariance;

  /** tr(KW) + tr(K'W), if there is one spatial parameter. */
  final double withLinks;

  public Information(Problem problem, EffectiveSample extent, Point at, MeanSlopes slopes) {
    this.extent = extent;
    List<SpatialParameter> parameters = at.spatial();
    LeastSquares regression = LeastSquares.on(slopes.x());
    fromMean = regression.sumOfSquares(slopes.g()) / at.sigma2();
    if (parameters.isEmpty()) {
      ofOnePeriod = new double[0][];
      withLinks = Double.NaN;
      covariance = regression.inverseGram(at.sigma2());
      problem.notes().detail("Standard errors", "expected information");
      return;
    }
    InformationTraces.Traces traces =
        PeriodInformation.of(problem, extent, parameters, this::standardErrors);
    ofOnePeriod = traces.values();
    withLinks = traces.withLinks();
    double[][] spatial = invert(traces.values());
    describe(traces, Double.isNaN(spatial[0][0]), problem);
    covariance =
        assemble(regression.inverseGram(at.sigma2()), regression.coefficients(slopes.g()), spatial);
  }

  private static void describe(InformationTraces.Traces traces, boolean singular, Problem problem) {
    Notes notes = problem.notes();
    notes.detail(
        "Standard errors",
        "expected information, "
            + (traces.probes() == 0
                ? "with exact traces"
                : String.format(
                    Locale.ROOT,
                    "with traces from %d probes (seed %d); estimated relative error %.0e",
                    traces.probes(),
                    problem.spec().execution().seed(),
                    traces.error())));
    if (traces.error() > InformationTraces.WANTED_ERROR) {
      notes.warn(Warning.ROUGH_PROBES.of(traces.probes(), Words.number(300 * traces.error(), 1)));
    }
    if (singular) {
      notes.warn(Warning.SINGULAR_INFORMATION.of());
    }
  }

  private double[] standardErrors(double[][] traces) {
    double[][] inverse = invert(traces);
    return IntStream.range(0, inverse.length).mapToDouble(a -> Math.sqrt(inverse[a][a])).toArray();
  }

  private double[][] invert(double[][] traces) {
    double[][] s =
        Stream.of(traces)
            .map(row -> Vectors.scaled(row, extent.periods()))
            .toArray(double[][]::new);
    s[0][0] += fromMean;
    return inverse(s);
  }

  /** Of order 1 or 2; all NaN if it is singular. */
  public static double[][] inverse(double[][] s) {
    if (s.length == 1) {
      return new double[][] {{s[0][0] > 0 ? 1 / s[0][0] : Double.NaN}};
    }
    double determinant = s[0][0] * s[1][1] - s[0][1] * s[0][1];
    double scale =
        s[0][0] > 0 && determinant > SINGULAR * s[0][0] * s[1][1] ? 1 / determinant : Double.NaN;
    return new double[][] {
      {scale * s[1][1], -scale * s[0][1]}, {-scale * s[0][1], scale * s[0][0]}
    };
  }

  /** β moves with ρ by minus the coefficients of g on BX. */
  public static double[][] assemble(double[][] givenRho, double[] ofG, double[][] spatial) {
    int k = ofG.length;
    double[][] whole = new double[k + spatial.length][k + spatial.length];
    for (int i = 0; i < k; i++) {
      for (int j = 0; j < k; j++) {
        whole[i][j] = givenRho[i][j] + (ofG[i] * ofG[j] == 0 ? 0 : ofG[i] * ofG[j] * spatial[0][0]);
      }
      for (int a = 0; a < spatial.length; a++) {
        whole[i][k + a] = -ofG[i] * spatial[0][a];
        whole[k + a][i] = whole[i][k + a];
      }
    }
    for (int a = 0; a < spatial.length; a++) {
      System.arraycopy(spatial[a], 0, whole[k + a], k, spatial.length);
    }
    return whole;
  }
}
