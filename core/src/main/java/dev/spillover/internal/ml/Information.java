package dev.spillover.internal.ml;

import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Filter;
import dev.spillover.internal.design.Notes;
import dev.spillover.internal.design.Problem;
import dev.spillover.internal.design.ShortColumns;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.Resolvent;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The covariance of (β, ρ, λ) from the expected information matrix. β and σ² are eliminated first,
 * which leaves at most a 2 by 2 matrix to invert, and keeps the digits of collinear regressors.
 */
final class Information {
  /** Nearer to singular than this, the traces' own errors decide the inverse. */
  private static final double SINGULAR = 1e-9;

  private final Problem problem;
  private final List<Parameter> parameters;

  /** g'g/σ² less what BX explains of it, for g = B G X β; 0 without ρ. */
  private final double fromMean;

  private Information(Problem problem, List<Parameter> parameters, double fromMean) {
    this.problem = problem;
    this.parameters = parameters;
    this.fromMean = fromMean;
  }

  /** The parameters are ρ's and then λ's, as far as the model has them. */
  static double[][] covariance(
      Problem problem,
      List<double[]> x,
      double[] xBeta,
      double sigma2,
      List<Parameter> parameters) {
    Workers workers = problem.workers();
    Filter error =
        problem.spec().hasError() ? parameters.get(parameters.size() - 1).filter() : null;
    double[] g = new double[xBeta.length];
    if (problem.spec().hasLag()) {
      Panel lagged =
          parameters
              .get(0)
              .filter()
              .timesG(Panel.of(xBeta), false, Resolvent.FULL_ACCURACY, workers);
      g = (error == null ? lagged : error.apply(lagged, false, workers)).data();
    }
    List<double[]> mx = error == null ? x : error.w().of(x, workers);
    ShortColumns columns = new ShortColumns(List.of(x, mx, List.of(g)), workers);
    LeastSquares regression =
        LeastSquares.on(
            Vectors.plusScaled(columns.of(x), error == null ? 0 : -error.rho(), columns.of(mx)));
    double[][] spatial =
        new Information(problem, parameters, regression.sumOfSquares(columns.of(g)) / sigma2)
            .spatialCovariance();
    return assemble(
        regression.inverseGram(sigma2), regression.coefficients(columns.of(g)), spatial);
  }

  private double[][] spatialCovariance() {
    InformationTraces.Traces traces =
        new InformationTraces(parameters, problem.workers())
            .compute(this::standardErrors, problem.spec().seed);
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
                    problem.spec().seed,
                    traces.error())));
    if (traces.error() > InformationTraces.WANTED_ERROR) {
      notes.warn(
          String.format(
              Locale.ROOT,
              "after %d probes the standard errors may still be off by %.1g%%",
              traces.probes(),
              300 * traces.error()));
    }
    double[][] covariance = invert(traces.values());
    if (Double.isNaN(covariance[0][0])) {
      notes.warn(
          "the information matrix is singular, so standard errors are undefined: the data cannot tell the spatial parameters apart; try sar or sem");
    }
    return covariance;
  }

  private double[] standardErrors(double[][] traces) {
    double[][] covariance = invert(traces);
    return IntStream.range(0, covariance.length)
        .mapToDouble(a -> Math.sqrt(covariance[a][a]))
        .toArray();
  }

  /** All NaN if the information is singular. */
  private double[][] invert(double[][] traces) {
    int count = parameters.size();
    double[][] s = new double[count][count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        s[a][b] =
            traces[a][b]
                - 2 * parameters.get(a).traceG() * parameters.get(b).traceG() / problem.size();
      }
    }
    s[0][0] += fromMean;
    if (count == 1) {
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
  private static double[][] assemble(double[][] givenRho, double[] ofG, double[][] spatial) {
    int k = ofG.length;
    double[][] covariance = new double[k + spatial.length][k + spatial.length];
    for (int i = 0; i < k; i++) {
      for (int j = 0; j < k; j++) {
        covariance[i][j] = givenRho[i][j] + ofG[i] * ofG[j] * spatial[0][0];
      }
      for (int a = 0; a < spatial.length; a++) {
        covariance[i][k + a] = -ofG[i] * spatial[0][a];
        covariance[k + a][i] = covariance[i][k + a];
      }
    }
    for (int a = 0; a < spatial.length; a++) {
      System.arraycopy(spatial[a], 0, covariance[k + a], k, spatial.length);
    }
    return covariance;
  }
}
