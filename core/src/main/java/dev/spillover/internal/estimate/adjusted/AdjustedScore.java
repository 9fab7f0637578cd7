package dev.spillover.internal.estimate.adjusted;

import dev.spillover.Estimator;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.RowCompression;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.effects.Levels;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.estimate.Maximum;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.SimplerModels;
import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.estimate.ml.Information;
import dev.spillover.internal.estimate.ml.Likelihood;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.specification.EffectRules;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Rule;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Maximum likelihood with absent rows, weights that change or absorbed effects (Meng and Yang
 * 2021). With e = PB(Ay - Xβ) and σ² = e'e/N₁, it solves (BWy)'e/σ² = tr(PḠ) and e'He/σ² = tr(PH),
 * so that each score has mean zero. On a balanced panel that gives Lee and Yu's estimates.
 */
public final class AdjustedScore {
  private static final String BY_INSTRUMENTS = "use {METHOD TWO_SLS} with ols, slx, sar or sdm";

  public static final Method<Estimation> METHOD =
      new Method<>(
          "maximum likelihood",
          "maximum likelihood on " + Rule.UNEVEN,
          Method.Needs.NOTHING,
          r -> r.by(Estimator.ML) && r.needsLogDeterminant() && r.isUneven(),
          List.of(
              Rule.JOINT,
              Rule.INSTRUMENTS,
              Rule.TRANSFORM,
              new Rule("{DYNAMIC}", "use {METHOD TWO_SLS}", r -> r.dynamic),
              new Rule("{ROBUST} or {VCOV}", BY_INSTRUMENTS, r -> !r.errors.isIid()),
              new Rule(
                  "a streamed panel", "hold it in memory, or " + BY_INSTRUMENTS, r -> r.streamed),
              new Rule("{LOGDET}", "leave it out", r -> r.logDet != LogDeterminantMethod.AUTO)),
          problem -> new AdjustedScore(problem).estimate());

  private final Problem problem;
  private final Workers workers;
  private final ScoreColumns data;
  private final List<Dependence> parameters = new ArrayList<>();

  private record Precision(double[][] covariance, ScoreTests.OfRho ofRho) {}

  private AdjustedScore(Problem problem) {
    this.problem = problem;
    workers = problem.workers();
    data = new ScoreColumns(problem);
    problem.stage("analysing the weights");
    if (problem.form().estimatesRho()) {
      parameters.add(dependence(ModelForm.RHO, 0));
    }
    if (problem.form().hasError()) {
      parameters.add(dependence(ModelForm.LAMBDA, problem.form().errorWeights()));
    }
  }

  private Dependence dependence(String name, int weights) {
    LagOperator w = data.stack.lag(weights);
    if (w.facts().sum() == 0) {
      throw InputFault.NO_LINKS_LEFT.error(w.source(), Words.count(w.size(), "row"));
    }
    return new Dependence(name, w, data.stack.spectrum(weights, workers));
  }

  private void describe(EffectRules effects, Notes notes) {
    if (problem.spec().isPanel() || effects.areFixed()) {
      notes.detail(
          "Effects",
          effects.describe()
              + (!effects.areFixed()
                  ? ""
                  : data.isCorrected() ? ", with the adjusted score" : ", as dummy variables"));
    }
    if (!data.isCorrected() && effects.areFixed()) {
      notes.warn(Warning.UNCORRECTED.of("the standard errors downwards, and rho and lambda too"));
    }
  }

  private Estimation estimate() {
    Notes notes = problem.notes();
    EffectRules effects = problem.spec().effects();
    describe(effects, notes);
    // Only then is the score the slope of a likelihood.
    Optional<Likelihood> likelihood =
        effects.areFixed() || !data.fitsAllRows()
            ? Optional.empty()
            : Optional.of(
                new Likelihood(problem, data.squares(data.observations), data.stack::lag));
    problem.stage("solving the score");
    ScoreSolver.Solution root =
        likelihood
            .map(
                own ->
                    new ScoreSolver.Solution(
                        own.maximum.spatial().stream()
                            .mapToDouble(SpatialParameter::value)
                            .toArray(),
                        OptionalDouble.empty()))
            .orElseGet(() -> new ScoreSolver(data, parameters).solve(notes));
    double[] theta = root.theta();
    problem.stage("computing standard errors");
    Spreads point = new Spreads(parameters, theta, ScoreSolver.isExact(data), workers);
    ScoreColumns.Errors at =
        data.at(point, ScoreSolver.isExact(data) ? Levels.FULL_ACCURACY : 1e-7);
    double sigma2 = Vectors.dot(at.e(), at.e()) / data.observations;
    Precision precision = precision(point, at, sigma2);
    Coefficients coefficients = named(Vectors.append(at.beta(), theta), precision.covariance);
    problem.warnOfDummies(data.equation, true);
    FittedEquation fitted =
        new FittedEquation(
            sigma2,
            FittedEquation.pseudoR2(
                data.columns.of(data.equation.outcome()),
                data.columns.of(data.disturbance(at.beta(), point.rho()))),
            data.residuals(at, point),
            Stream.concat(
                    likelihood
                        .map(Likelihood::testsAgainstSimplerModels)
                        .orElseGet(() -> SimplerModels.waldTests(problem, coefficients))
                        .stream(),
                    ScoreTests.of(data, point, at, precision.ofRho).stream())
                .toList(),
            List.of());
    return new Estimation(
        coefficients,
        List.of(fitted),
        likelihood
            .map(Likelihood::intervals)
            .orElseGet(
                () ->
                    parameters.stream()
                        .collect(Collectors.toMap(Dependence::name, Dependence::range))),
        likelihood.map(
            own ->
                new Maximum(
                    own.highest,
                    OptionalDouble.empty(),
                    OptionalDouble.empty(),
                    own.profile(),
                    Optional.empty())),
        likelihood
            .map(own -> own.approximationError(coefficients.covariance()))
            .orElse(root.error()));
  }

  private Coefficients named(double[] values, double[][] covariance) {
    return Coefficients.named(
        Stream.concat(data.regressors.names().stream(), parameters.stream().map(Dependence::name))
            .toList(),
        Stream.concat(
                data.regressors.roles().stream(),
                parameters.stream()
                    .map(
                        each ->
                            each.isRho()
                                ? CoefficientRole.response(0, false, 0, 0)
                                : CoefficientRole.other(0)))
            .toList(),
        values,
        covariance);
  }

  /**
   * J⁻¹IJ⁻¹, for the score's variance I and its slope J, which are the same where every row is
   * fitted.
   */
  private Precision precision(Spreads point, ScoreColumns.Errors at, double sigma2) {
    // What moves e's mean. With both parameters, all rows are fitted, and λ moves nothing.
    double[] spread = point.times(0, RowMatrix.of(at.e()), false, 1e-8, workers).data();
    double[] g =
        at.p()
            .project(List.of(Vectors.plusScaled(at.falls().get(0), -1, spread)), 1e-8, workers)
            .get(0);
    int k = at.beta().length;
    List<double[]> small =
        RowCompression.of(
            Stream.concat(at.filtered().subList(1, k + 1).stream(), Stream.of(g)).toList(),
            workers);
    LeastSquares regression = LeastSquares.on(small.subList(0, k));
    SecondTraces traces =
        new SecondTraces(
            data, point, data.isCorrected() ? at.p() : data.plain.withoutEffects(), workers);
    double[][] slope = new double[point.count()][point.count()];
    for (int a = 0; a < slope.length; a++) {
      for (int b = 0; b < slope.length; b++) {
        slope[a][b] = traces.of(a, b) - 2 * at.slopes()[a] * at.slopes()[b] / data.observations;
      }
    }
    double excess = data.fitsAllRows() ? 0 : traces.excessSlope();
    slope[0][0] += regression.sumOfSquares(small.get(k)) / sigma2 + excess;
    double[][] spatial = Information.inverse(slope);
    double inverseSlope = spatial[0][0];
    spatial[0][0] -= excess * spatial[0][0] * spatial[0][0];
    problem
        .notes()
        .detail(
            "Standard errors",
            (data.fitsAllRows()
                    ? "expected information"
                    : "expected information, around the score's slope")
                + (traces.probes == 0
                    ? ", with exact traces"
                    : ", with traces from " + traces.probes + " probes"));
    if (!(spatial[0][0] > 0)) {
      problem.notes().warn(Warning.SINGULAR_INFORMATION.of());
    }
    return new Precision(
        Information.assemble(
            regression.inverseGram(sigma2), regression.coefficients(small.get(k)), spatial),
        traces.withLinks(2 * inverseSlope - spatial[0][0]));
  }
}
