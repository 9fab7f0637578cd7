package dev.spillover.internal.estimate.ml;

import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ColumnAndLag;
import dev.spillover.internal.effects.Residuals;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.estimate.Heteroskedasticity;
import dev.spillover.internal.estimate.Maximum;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.specification.EffectRules;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Rule;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Phrase;
import dev.spillover.internal.text.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Maximises the {@link Likelihood}: of a cross-section (Ord 1975; Anselin 1988), with fixed effects
 * (Lee and Yu 2010), with random effects (Kapoor, Kelejian and Prucha 2007), or with y[t-1] and
 * Wy[t-1] among the regressors (Yu, de Jong and Lee 2008). The covariance is the inverse of the
 * expected {@link Information}.
 */
public final class MaximumLikelihood {
  public static final Method<Estimation> METHOD =
      new Method<>(
          "maximum likelihood",
          "maximum likelihood",
          Method.Needs.NOTHING,
          r ->
              r.by(Estimator.ML)
                  && !r.isUneven()
                  && (r.needsLogDeterminant() || r.effects == Effects.RANDOM),
          List.of(
              Rule.JOINT,
              Rule.INSTRUMENTS,
              Rule.TRANSFORM,
              Rule.robust("use {METHOD GMM}"),
              new Rule(
                  "correlated errors other than clusters by unit",
                  "use {METHOD TWO_SLS} with sar or sdm, or gmm with an error model",
                  r -> r.errors.areCorrelated() && !r.isClusteredByUnit()),
              new Rule(
                  "{VCOV CLUSTER} and {DYNAMIC}, {EFFECTS NONE}, {CORRECTION NONE}, {ERROR_WEIGHTS} or a streamed panel",
                  "use {METHOD TWO_SLS} with ols, slx, sar or sdm",
                  r ->
                      r.isClusteredByUnit()
                          && (r.dynamic
                              || r.effects == Effects.NONE
                              || r.correction == Correction.NONE
                              || r.errorWeights != null
                              || r.streamed))),
          problem -> new MaximumLikelihood(problem).estimate());

  private final Problem problem;
  private final ModelForm form;
  private final boolean hasTraceDivisor;
  private final LikelihoodColumns data;
  private final SumOfSquares squares;

  private MaximumLikelihood(Problem problem) {
    this.problem = problem;
    form = problem.form();
    hasTraceDivisor = !problem.spec().isPanel() && !form.hasError();
    data =
        new LikelihoodColumns(
            problem,
            hasTraceDivisor && !problem.raw().isShared() && !problem.raw().hasSparseColumns()
                ? transposedLags(problem.equation())
                : List.of());
    squares = data.squares;
    problem.raw().onlyPeriod().ifPresent(Period::forgetLags);
  }

  private Estimation estimate() {
    EffectRules effects = problem.spec().effects();
    describe(effects);
    Likelihood likelihood = new Likelihood(problem, squares);
    Point at = likelihood.maximum;
    MeanSlopes slopes = SlopePass.at(problem, data, at);
    Information information = new Information(problem, squares.extent(), at, slopes);
    if (form.dynamic() && effects.ofUnits() && effects.correction() != Correction.NONE) {
      Optional<Point> corrected =
          DynamicBias.corrected(problem, squares, likelihood, information.covariance);
      if (corrected.isPresent()) {
        at = corrected.get();
        information =
            new Information(problem, squares.extent(), at, SlopePass.at(problem, data, at));
      }
    }
    Residuals residuals =
        problem.residuals(data.equation, data.disturbance(at), at.errorFilter(), at.theta());
    Optional<UnitSandwich> sandwich =
        problem.variance().assumesEqualVariances()
            ? Optional.empty()
            : Optional.of(new UnitSandwich(problem, data, at));
    double[][] covariance =
        sandwich.isPresent() ? clustered(sandwich.get(), information) : information.covariance;
    Notes own = new Notes();
    List<TestResult> tests = new ArrayList<>();
    if (!problem.spec().isPanel()) {
      Heteroskedasticity.koenker(
              Heteroskedasticity.tests(
                  problem, data.regressors.rightSide(), residuals.errors().get()))
          .ifPresent(tests::add);
    }
    tests.addAll(
        form.dynamic() || sandwich.isPresent()
            ? List.of()
            : likelihood.testsAgainstSimplerModels());
    if (effects.areRandom()) {
      if (at.theta() == 1) {
        own.warn(Warning.NO_RANDOM_VARIANCE.of());
      }
      new Hausman(squares, at, slopes, information).test().ifPresent(tests::add);
    }
    tests.addAll(
        ResidualTests.of(
            problem,
            data,
            at,
            information,
            residuals,
            sandwich.map(UnitSandwich::inflation).orElse(1.0)));
    problem.warnOfDummies(data.equation, true);
    double pseudoR2 =
        FittedEquation.pseudoR2(
            squares
                .filtering()
                .apply(ColumnAndLag.withoutLag(data.columns.of(data.equation.outcome())), 0, 1),
            squares.filtering().apply(squares.disturbance(at.beta(), at.rho()), 0, 1));
    return new Estimation(
        likelihood.coefficients(at, covariance),
        List.of(
            new FittedEquation(
                at.sigma2(), pseudoR2, residuals, List.copyOf(tests), own.warnings())),
        form.dynamic() ? Map.of() : likelihood.intervals(),
        Optional.of(maximum(likelihood, at)),
        likelihood.approximationError(information.covariance));
  }

  private double[][] clustered(UnitSandwich sandwich, Information information) {
    Notes notes = problem.notes();
    notes.detail(
        "Standard errors",
        problem.variance().describe(problem.effects())
            + ", around the "
            + notes.details().get("Standard errors"));
    notes.detail(
        "Assumption",
        new Phrase(
                "all units share one pattern over time, and the variance is unrelated to place or neighbours; if in doubt, use {METHOD TWO_SLS}"
                    + (form.hasError() ? " with ols, slx or sar" : ""))
            .in(problem.spec().execution().wording()));
    return sandwich.covariance(information);
  }

  private void describe(EffectRules effects) {
    boolean transformed =
        effects.correction() != Correction.NONE && (!form.dynamic() || effects.ofPeriods());
    String how = transformed ? ", with the Lee-Yu transformation" : ", as dummy variables";
    if (problem.spec().isPanel()) {
      problem.notes().detail("Effects", effects.describe() + (effects.areFixed() ? how : ""));
    }
    if (effects.areFixed() && effects.correction() == Correction.NONE) {
      problem
          .notes()
          .warn(
              Warning.UNCORRECTED.of(
                  form.dynamic() && effects.ofUnits()
                      ? "tau downwards"
                      : effects.ofPeriods()
                          ? "rho and lambda downwards"
                          : "the standard errors downwards"));
    }
  }

  private Maximum maximum(Likelihood likelihood, Point at) {
    return new Maximum(
        likelihood.highest,
        squares.extent().random()
            ? OptionalDouble.of((1 / (at.theta() * at.theta()) - 1) / squares.extent().periods())
            : OptionalDouble.empty(),
        hasTraceDivisor
            ? OptionalDouble.of(squares.extent().units() * at.sigma2() / traceDivisor(at.rho()))
            : OptionalDouble.empty(),
        likelihood.profile(),
        at.lag().filter(any -> !form.dynamic()));
  }

  private static List<SeriesColumn> transposedLags(Equation equation) {
    return SeriesColumn.lagged(equation.keeping(Equation.Coefficient::isRegressor).rightSide(), ~0);
  }

  /** ‖A‖² - ‖Q'A‖², for A = I - ρW and an orthonormal basis Q of X. */
  private double traceDivisor(double rho) {
    List<SeriesColumn> own = data.regressors.rightSide();
    List<double[]> x;
    List<double[]> filtered;
    if (problem.raw().hasSparseColumns()) {
      // Beside X, these would double the columns of the pass, and their cube counts.
      List<Combination> columns = own.stream().map(column -> column.filtered(~0, rho)).toList();
      x = data.columns.of(own);
      filtered = problem.effects().compress(columns, problem.workers()).of(columns);
    } else {
      List<double[]> columns = withTransposedLags();
      x = columns.subList(0, own.size());
      filtered = Vectors.plusScaled(x, -rho, columns.subList(x.size(), columns.size()));
    }
    double divisor = problem.lag().size() + rho * rho * problem.lag().facts().squaredNorm();
    for (double[] column :
        DenseProducts.combine(
            filtered.get(0).length, filtered, LeastSquares.on(x).inverseTriangle())) {
      divisor -= Vectors.dot(column, column);
    }
    return divisor;
  }

  /**
   * No response needs its inner products with W'X, so many responses keep those out of their pass.
   */
  private List<double[]> withTransposedLags() {
    List<SeriesColumn> both =
        Stream.concat(
                data.regressors.rightSide().stream(), transposedLags(data.regressors).stream())
            .toList();
    return problem.raw().isShared()
        ? problem
            .raw()
            .once(
                List.of(MaximumLikelihood.class, both),
                () -> problem.effects().compress(both, problem.workers()).of(both))
        : data.columns.of(both);
  }
}
