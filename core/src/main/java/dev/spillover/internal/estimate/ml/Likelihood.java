package dev.spillover.internal.estimate.ml;

import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.estimate.Approximation;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.estimate.ml.LikelihoodSearch.Axis;
import dev.spillover.internal.estimate.ml.LikelihoodSearch.Peak;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.logdet.Stakes;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.weights.Range;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The likelihood of y = ρWy + Xβ + u with u = λMu + e and normal e (Ord 1975; Anselin 1988), for a
 * cross-section or a panel. With A = I - ρW, B = I - λM and e = B(Ay - Xβ), it is -N/2 log(e'e) + R
 * log|A| + R log|B|, and σ² = e'e/N.
 */
public final class Likelihood {
  private final Problem problem;
  private final SumOfSquares squares;
  private final IntFunction<LagOperator> weights;
  private final Optional<LogDetSource> lagSource;
  private final Optional<LogDetSource> errorSource;
  private final Axis lagAxis;
  public final double highest;

  /** Where the likelihood is highest. */
  public final Point maximum;

  /** Finds the maximum. */
  public Likelihood(Problem problem, SumOfSquares squares) {
    this(problem, squares, a -> problem.sample().units().lags().get(a));
  }

  /** The same on other weights, each under its number. */
  public Likelihood(Problem problem, SumOfSquares squares, IntFunction<LagOperator> weights) {
    this.weights = weights;
    this.problem = problem;
    this.squares = squares;
    Specification spec = problem.spec();
    problem.stage("analysing the weights");
    lagSource = spec.form().estimatesRho() ? Optional.of(open(weights.apply(0))) : Optional.empty();
    errorSource =
        spec.form().hasError()
            ? lagSource
                .filter(any -> errorLag() == weights.apply(0))
                .or(() -> Optional.of(open(errorLag())))
            : Optional.empty();
    lagAxis = lagSource.map(Axis::of).orElse(Axis.ABSENT);
    Axis errorAxis = errorSource.map(Axis::of).orElse(Axis.ABSENT);
    problem.stage("maximising the likelihood");
    Peak peak = LikelihoodSearch.maximise(squares, lagAxis, errorAxis);
    highest = squares.extent().periods() * peak.logLikelihood();
    problem.stage("computing standard errors");
    Notes notes = problem.notes();
    String heading =
        lagSource.isEmpty() || lagSource.equals(errorSource)
            ? "Log-determinant"
            : "Error log-determinant";
    lagSource.ifPresent(source -> notes.detail("Log-determinant", source.describe(peak.rho())));
    errorSource.ifPresent(source -> notes.detail(heading, source.describe(peak.lambda())));
    SumOfSquares.Regression regression = squares.at(peak.lambda()).regression(peak.rho());
    maximum =
        new Point(
            regression.beta(peak.rho()),
            lagSource.map(
                source -> SpatialParameter.of(weights.apply(0), source, peak.rho(), peak.lag())),
            errorSource.map(
                source -> SpatialParameter.of(errorLag(), source, peak.lambda(), peak.error())),
            regression.theta,
            regression.at(peak.rho()) / squares.extent().observations());
  }

  private LagOperator errorLag() {
    return weights.apply(problem.form().errorWeights());
  }

  private LogDetSource open(LagOperator w) {
    // A λ or random effects would take some of what the regression knows about ρ.
    boolean plain = !problem.form().hasError() && !squares.extent().random();
    Stakes stakes =
        new Stakes(squares.extent().periods(), plain ? squares.regression(0).information() : 0);
    return problem.spec().execution().logDet(w.network(), stakes, problem.workers());
  }

  /** W's log-determinant, whether or not ρ is estimated. */
  LogDetSource lagSource() {
    return lagSource.orElseGet(() -> open(weights.apply(0)));
  }

  /** The regressors' coefficients, then ρ and λ, then those of the past. */
  public Coefficients coefficients(Point at, double[][] covariance) {
    List<String> names = new ArrayList<>(squares.regressors().names());
    List<CoefficientRole> roles = new ArrayList<>(squares.regressors().roles());
    if (at.lag().isPresent()) {
      names.add(ModelForm.RHO);
      roles.add(CoefficientRole.response(0, false, 0, 0));
    }
    if (at.error().isPresent()) {
      names.add(ModelForm.LAMBDA);
      roles.add(CoefficientRole.other(0));
    }
    double[] values =
        Vectors.append(
            at.beta(), at.spatial().stream().mapToDouble(SpatialParameter::value).toArray());
    return Coefficients.named(names, roles, values, covariance)
        .select(
            IntStream.range(0, values.length)
                .boxed()
                .sorted(
                    Comparator.comparing(
                        j -> roles.get(j).kind() == CoefficientRole.Kind.PAST_RESPONSE))
                .mapToInt(Integer::intValue)
                .toArray());
  }

  /**
   * As {@link Fit#approximationError}, from the covariance that ends with ρ and λ. A large one gets
   * a warning.
   */
  public OptionalDouble approximationError(double[][] covariance) {
    List<LogDetSource> sources = Stream.concat(lagSource.stream(), errorSource.stream()).toList();
    OptionalDouble sum = OptionalDouble.empty();
    for (int a = 0; a < sources.size(); a++) {
      int at = covariance.length - sources.size() + a;
      OptionalDouble slope = sources.get(a).slopeError(maximum.spatial().get(a).value());
      if (slope.isPresent()) {
        sum =
            OptionalDouble.of(
                sum.orElse(0)
                    + squares.extent().periods()
                        * slope.getAsDouble()
                        * Math.sqrt(covariance[at][at]));
      }
    }
    sum.ifPresent(error -> Approximation.report(error, problem.notes()));
    return sum;
  }

  /** Those of ρ and λ, as far as the search has sharpened them. */
  public Map<String, Range> intervals() {
    Map<String, Range> intervals = new HashMap<>();
    lagSource.ifPresent(source -> intervals.put(ModelForm.RHO, Range.of(source.bounds())));
    errorSource.ifPresent(source -> intervals.put(ModelForm.LAMBDA, Range.of(source.bounds())));
    return intervals;
  }

  public Optional<UnaryOperator<double[]>> profile() {
    return lagSource
        .or(() -> errorSource)
        .map(
            any ->
                new Profile(
                    problem.spec().execution(),
                    squares,
                    lagSource.map(source -> weights.apply(0).network()),
                    errorSource.map(source -> errorLag().network())));
  }

  public List<TestResult> testsAgainstSimplerModels() {
    List<TestResult> tests = new ArrayList<>();
    int durbin = squares.x().size() - squares.withoutDurbinTerms().x().size();
    if (durbin + maximum.spatial().size() > 0) {
      tests.add(
          against(ModelType.OLS, Axis.ABSENT, Axis.ABSENT, durbin + maximum.spatial().size()));
    }
    if (problem.form().type() == ModelType.SDM && durbin > 0 && lagSource.isPresent()) {
      problem.stage("fitting sar and sem to test against");
      tests.add(against(ModelType.SAR, lagAxis, Axis.ABSENT, durbin));
      if (squares.holdsAllLags()) {
        tests.add(against(ModelType.SEM, Axis.ABSENT, lagAxis, durbin));
      } else {
        String why = "sem is no special case here, as some column's lag is not in the model";
        problem.notes().detail("Test against sem", "none: " + why);
      }
    }
    return tests;
  }

  private TestResult against(ModelType simpler, Axis lag, Axis error, int df) {
    Peak peak = LikelihoodSearch.maximise(squares.withoutDurbinTerms(), lag, error);
    return TestStatistic.likelihoodRatio(
        simpler, highest, squares.extent().periods() * peak.logLikelihood(), df);
  }

  /** The best point without ρ and λ. */
  public static Point withoutLags(SumOfSquares squares) {
    SumOfSquares.Regression regression = squares.at(0).regression(0);
    return new Point(
        regression.beta(0),
        Optional.empty(),
        Optional.empty(),
        regression.theta,
        regression.at(0) / squares.extent().observations());
  }
}
