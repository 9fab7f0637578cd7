package dev.spillover.internal.ml;

import dev.spillover.Interval;
import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Design;
import dev.spillover.internal.design.Lag;
import dev.spillover.internal.design.Problem;
import dev.spillover.internal.design.Regressor;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.linear.Heteroskedasticity;
import dev.spillover.internal.linear.OrdinaryLeastSquares;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.ml.LikelihoodSearch.Axis;
import dev.spillover.internal.ml.LikelihoodSearch.Peak;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.result.Coefficients;
import dev.spillover.internal.result.Estimation;
import dev.spillover.internal.result.Impacts;
import dev.spillover.internal.result.Multipliers;
import dev.spillover.internal.result.Observed;
import dev.spillover.internal.result.Outcome;
import dev.spillover.internal.spectral.SpatialOperator;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Range;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * y = ρWy + Xβ + u with u = λMu + e and normal e (Ord 1975; Anselin 1988). With A = I - ρW, B = I -
 * λM and e = B(Ay - Xβ), it maximises -n/2 log(e'e) + log|A| + log|B|. Then σ² = e'e/n, and the
 * covariance is the inverse of the expected information.
 */
public final class MaximumLikelihood {
  private final Problem problem;
  private final Specification spec;
  private final Workers workers;
  private final LikelihoodColumns data;
  private final SumOfSquares squares;
  private final LogDetSource lagSource;
  private final LogDetSource errorSource;

  private MaximumLikelihood(Problem problem) {
    this.problem = problem;
    spec = problem.spec();
    workers = problem.workers();
    data = new LikelihoodColumns(problem);
    squares = data.squares(data.regressors, spec.hasLag(), spec.hasError());
    problem.stage("analysing the weights");
    Lag first = spec.hasLag() ? problem.lag() : problem.errorLag();
    lagSource = first.network().logDet(spec.logDet, spec.seed, workers);
    errorSource =
        first == problem.errorLag()
            ? lagSource
            : problem.errorLag().network().logDet(spec.logDet, spec.seed, workers);
  }

  public static Estimation estimate(Problem problem) {
    return new MaximumLikelihood(problem).estimate();
  }

  private Estimation estimate() {
    Axis lag = spec.hasLag() ? Axis.of(lagSource) : Axis.ABSENT;
    Axis error = spec.hasError() ? Axis.of(errorSource) : Axis.ABSENT;
    problem.stage("maximising the likelihood");
    Peak peak = LikelihoodSearch.maximise(squares, lag, error);
    problem.stage("computing standard errors");
    Map<String, Parameter> parameters = new LinkedHashMap<>();
    Map<String, Interval> intervals = new HashMap<>();
    if (spec.hasLag()) {
      parameters.put(Design.RHO, Parameter.of(problem.lag(), lagSource, peak.rho(), peak.lag()));
      intervals.put(Design.RHO, report(Design.RHO, peak.rho(), lagSource));
    }
    if (spec.hasError()) {
      parameters.put(
          Design.LAMBDA,
          Parameter.of(problem.errorLag(), errorSource, peak.lambda(), peak.error()));
      intervals.put(Design.LAMBDA, report(Design.LAMBDA, peak.lambda(), errorSource));
    }
    Estimation estimation = coefficients(peak, parameters);
    estimation.intervals.putAll(intervals);
    estimation.logLikelihood = OptionalDouble.of(peak.logLikelihood());
    if (!spec.hasError()) {
      estimation.sigma2Trace =
          OptionalDouble.of(squares.at(0).at(peak.rho()) / data.traceDivisor(peak.rho()));
    }
    multipliers(parameters.get(Design.RHO))
        .ifPresent(
            multipliers ->
                estimation.impacts = () -> Impacts.of(estimation.coefficients, multipliers));
    estimation.concentratedLogLikelihood =
        new Profile(
            spec,
            squares,
            Optional.of(problem.lag().network()).filter(any -> spec.hasLag()),
            Optional.of(problem.errorLag().network()).filter(any -> spec.hasError()));
    OrdinaryLeastSquares.testAgainstOls(
            problem, data.regressors, data.columns, peak.logLikelihood(), parameters.size())
        .ifPresent(estimation.tests::add);
    if (spec.type == ModelType.SDM) {
      estimation.tests.addAll(testsOfDurbinTerms(lag, peak.logLikelihood()));
    }
    return estimation;
  }

  private Interval report(String name, double estimate, LogDetSource source) {
    String heading =
        name.equals(Design.LAMBDA) && lagSource != errorSource
            ? "Error log-determinant"
            : "Log-determinant";
    problem.notes().detail(heading, source.describe(estimate));
    Range range = Range.of(source.bounds());
    range.edgeWarning(name, estimate).ifPresent(problem.notes()::warn);
    return range;
  }

  private Estimation coefficients(Peak peak, Map<String, Parameter> parameters) {
    int n = problem.size();
    double[] y = problem.design().response();
    List<double[]> x = Regressor.valuesOf(data.regressors);
    SumOfSquares.Slice slice = squares.at(peak.lambda());
    double[] beta = slice.beta(peak.rho());
    double sigma2 = slice.at(peak.rho()) / n;
    double[] prediction = Vectors.combine(n, x, beta);
    double[][] covariance =
        Information.covariance(problem, x, prediction, sigma2, List.copyOf(parameters.values()));
    if (spec.hasLag()) {
      Vectors.addScaled(prediction, peak.rho(), problem.lag().of(y, workers));
    }
    double[] residuals = Vectors.plusScaled(y, -1, prediction);
    if (spec.hasError()) {
      Vectors.addScaled(residuals, -peak.lambda(), problem.errorLag().of(residuals, workers));
    }
    double[] values =
        DoubleStream.concat(
                Arrays.stream(beta), parameters.values().stream().mapToDouble(Parameter::value))
            .toArray();
    Coefficients coefficients =
        Coefficients.of(data.regressors, List.copyOf(parameters.keySet()), values, covariance);
    Estimation estimation =
        new Estimation(
            "maximum likelihood",
            coefficients,
            sigma2,
            Observed.of(problem, prediction, residuals));
    Heteroskedasticity.koenker(Heteroskedasticity.tests(x, residuals, workers))
        .ifPresent(
            test -> {
              estimation.tests.add(test);
              if (test.p() < Heteroskedasticity.LEVEL) {
                problem
                    .notes()
                    .warn(
                        "Koenker's test finds that the error variance differs between units (p = "
                            + Words.number(test.p(), 2)
                            + "), which maximum likelihood does not allow for; use --method gmm --robust");
              }
            });
    return estimation;
  }

  /** Found now, while the factorisations that they need are at hand. */
  private Optional<Multipliers> multipliers(@Nullable Parameter lag) {
    SpatialOperator w = problem.lag().network().operator();
    if (lag != null) {
      return Optional.of(
          Multipliers.of(w, lag.value(), lag.logDet(), lag.filter()::resolvent, workers));
    }
    return spec.hasDurbin() ? Optional.of(Multipliers.withoutLag(w)) : Optional.empty();
  }

  private List<TestResult> testsOfDurbinTerms(Axis axis, double logLikelihood) {
    List<Regressor> unlagged = Regressor.unlagged(data.regressors);
    int df = data.regressors.size() - unlagged.size();
    if (df == 0) {
      return List.of();
    }
    problem.stage("fitting sar and sem to test against");
    Peak sar = LikelihoodSearch.maximise(data.squares(unlagged, true, false), axis, Axis.ABSENT);
    TestResult againstSar =
        Outcome.likelihoodRatio(ModelType.SAR, logLikelihood, sar.logLikelihood(), df);
    if (!data.nestsErrorModel()) {
      problem
          .notes()
          .detail(
              "Test against sem",
              "none: sem is no special case here, as some column's lag is not in the model");
      return List.of(againstSar);
    }
    Peak sem = LikelihoodSearch.maximise(data.squares(unlagged, false, true), Axis.ABSENT, axis);
    return List.of(
        againstSar, Outcome.likelihoodRatio(ModelType.SEM, logLikelihood, sem.logLikelihood(), df));
  }
}
