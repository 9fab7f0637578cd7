package dev.spillover.internal.estimate.gmm;

import dev.spillover.Estimator;
import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.WeightingMatrix;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Sandwich;
import dev.spillover.internal.estimate.Scores;
import dev.spillover.internal.estimate.linear.InstrumentedEquations;
import dev.spillover.internal.estimate.linear.IvRegression;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.specification.ErrorRules;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.specification.Rule;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.VarianceMessage;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * y = Zδ + u with u = λMu + e, by moments (Kelejian and Prucha 1998, 1999). λ minimises the squares
 * of the {@link ErrorMoments} of the residuals of OLS or 2SLS. δ and its covariance are those of
 * the same regression on data filtered by I - λM, and λ has no variance.
 *
 * <p>The robust form (Kelejian and Prucha 2010; Arraiz, Drukker, Kelejian and Prucha 2010) uses
 * moments m that hold under any variances, and then minimises m'Ψ⁻¹m for their variance Ψ. δ gets
 * HC0, and λ gets (nJ'Ψ⁻¹J)⁻¹ with J = ∂m/∂λ.
 */
public final class KelejianPrucha {
  public static final Method<Estimation> METHOD =
      new Method<>(
          "GMM (Kelejian and Prucha)",
          "{METHOD GMM} for spatial errors",
          Method.Needs.INSTRUMENTS,
          r -> r.by(Estimator.GMM) && r.form().hasError(),
          List.of(
              new Rule("a panel", "use {METHOD ML}", Request::isPanel),
              Rule.uneven(
                  "use {METHOD ML}, or for other {VCOV} ols, slx or sar, which then need no lambda"),
              new Rule(
                  Rule.INSTRUMENTS.refused() + " in sem or sdem",
                  "use {MODEL SAC}",
                  r -> r.namesInstruments() && !r.form().hasLag())),
          problem -> new KelejianPrucha(problem).estimate());

  private final Problem problem;
  private final Workers workers;
  private final LagOperator m;
  private final LogDetSource bounds;
  private final int byM;
  private final Period rows;
  private final InstrumentedEquations data;
  private final Equation equation;

  /** λ, the regression that gives the covariance of δ, and λ's covariances with δ and itself. */
  private record Errors(double lambda, Filtered regression, double[] covariances) {}

  private KelejianPrucha(Problem problem) {
    this.problem = problem;
    workers = problem.workers();
    m = problem.errorLag();
    bounds = problem.spec().execution().logDet(m.network(), workers);
    byM = problem.form().errorWeights();
    rows = problem.raw().onlyPeriod().orElseThrow();
    data =
        new InstrumentedEquations(
            problem, column -> Stream.of(column.lagged(problem.form().errorWeights())));
    equation = data.equations.get(0);
  }

  /**
   * The regression of (I - λM)y on (I - λM)Z: with the unfiltered instruments, or without ρ by
   * least squares.
   */
  private final class Filtered {
    final double lambda;
    final List<Combination> z;
    final Scores.Instruments instruments;
    final IvRegression regression;

    Filtered(double lambda) {
      this.lambda = lambda;
      List<Combination> both =
          equation.columns().stream().map(column -> column.filtered(byM, lambda)).toList();
      List<double[]> v = both.stream().map(data.columns::of).toList();
      z = both.subList(1, both.size());
      boolean instrumented = problem.form().hasLag();
      instruments =
          instrumented
              ? data.instruments
              : new Scores.Instruments(z, LeastSquares.on(v.subList(1, v.size())));
      regression =
          instrumented
              ? data.regression(equation, v)
              : new IvRegression(
                  v.get(0), v.subList(1, v.size()), equation.names(), instruments.basis());
    }
  }

  private Estimation estimate() {
    boolean equal = problem.variance().assumesEqualVariances();
    // The robust moments of λ need independent errors.
    boolean plain = equal || problem.spec().errors().areCorrelated();
    ErrorMoments first = momentsAt(new Filtered(0).regression.coefficients);
    Filtered step =
        new Filtered(minimise(plain ? first.underEqualVariances() : first.underAnyVariances()));
    double[] delta = step.regression.coefficients;
    Errors errors = plain ? plainErrors(step) : robustErrors(momentsAt(delta), step);
    int divisor = m.size() - (problem.form().hasLag() ? delta.length : 0);
    Combination u = equation.residual(delta);
    double[][] ofDelta =
        Sandwich.of(
            List.of(problem.bread(errors.regression.regression.influence(), divisor)),
            problem.middle(
                data.columns,
                errors.regression.instruments,
                List.of(u.filtered(byM, errors.lambda))));
    problem.describeStandardErrors();
    problem.warnOfDummies(equation, true);

    Notes own = new Notes();
    List<TestResult> tests =
        new ArrayList<>(step.regression.sargan(m.size()).filter(any -> equal).stream().toList());
    tests.addAll(data.firstStages(equation, step.regression, own));
    Range interval = intervalNear(errors.lambda);
    if (interval.isNearEnd(step.lambda) && !interval.isNearEnd(errors.lambda)) {
      own.warn(
          Warning.FIRST_STEP_AT_EDGE.of(
              ModelForm.LAMBDA, Words.number(step.lambda), interval.toString()));
    }
    double pseudoR2 =
        FittedEquation.pseudoR2(data.columns.of(equation.outcome()), data.columns.of(u));
    FittedEquation fitted =
        new FittedEquation(
            step.regression.sumOfSquares() / divisor,
            pseudoR2,
            problem.residuals(equation, u, m.filter(errors.lambda), 1),
            List.copyOf(tests),
            own.warnings());
    Coefficients coefficients =
        Coefficients.of(data.equations, delta, ofDelta)
            .with(ModelForm.LAMBDA, CoefficientRole.other(0), errors.lambda, errors.covariances);
    return new Estimation(
        coefficients, List.of(fitted), Map.of(ModelForm.LAMBDA, interval), Optional.empty());
  }

  private Range intervalNear(double lambda) {
    return m.network().intervalNear(lambda, bounds, workers);
  }

  /** In M's interval, and again if the result is so near an end that this had to be sharpened. */
  private double minimise(Moments moments) {
    Range rough = intervalNear(0);
    double lambda = ErrorMoments.minimise(moments, rough);
    Range sharp = intervalNear(lambda);
    return sharp.lower() == rough.lower() && sharp.upper() == rough.upper()
        ? lambda
        : ErrorMoments.minimise(moments, sharp);
  }

  private ErrorMoments momentsAt(double[] delta) {
    return new ErrorMoments(m, rows.values(equation.residual(delta)), workers);
  }

  private Errors plainErrors(Filtered step) {
    problem
        .notes()
        .warn(
            problem.spec().errors().areCorrelated()
                ? VarianceMessage.LAMBDA_TAKES_SHOCKS.of(
                    problem.spec().errors().kind == ErrorRules.Kind.CONLEY
                        ? ", whose standard errors may be somewhat too small, so compare ols or sar"
                        : "")
                : Warning.LAMBDA_WITHOUT_ERROR.of());
    return new Errors(step.lambda, step, Vectors.filled(step.z.size() + 1, Double.NaN));
  }

  private Errors robustErrors(ErrorMoments source, Filtered step) {
    Moments moments = source.underAnyVariances();
    double lambda =
        minimise(moments.weightedBy(new Influence(source, step).momentVariance(), new double[0][]));
    Filtered last = new Filtered(lambda);
    Influence influence = new Influence(source, last);
    double[] slopes = moments.derivatives(new double[] {lambda}).get(0);
    double[] weights = new WeightingMatrix(influence.momentVariance()).solve(slopes);
    double variance = 1 / Vectors.dot(slopes, weights);
    // λ moves with the moments by -variance times the weights, and δ with e by L'.
    double[] shared =
        Vectors.product(
            Vectors.combine(m.size(), influence.throughDelta, weights),
            Vectors.product(influence.e, influence.e));
    double[] border =
        Vectors.dots(
            influence.loadings,
            Vectors.dots(
                influence.rotation, rows.matrix(last.instruments.columns()).dots(shared, workers)));
    return new Errors(lambda, last, Vectors.append(Vectors.scaled(border, -variance), variance));
  }

  /** How δ and the moments depend on the innovations, evaluated at one λ. */
  private final class Influence {
    final ErrorMoments source;
    final double[] e;

    /** Each column of L = Ẑ(Ẑ'Ẑ)⁻¹, in the instruments' orthonormal basis. */
    final List<double[]> loadings;

    /**
     * That basis as combinations of the instruments. It is applied apart from the loadings, since
     * their product would lose twice the digits of collinear columns.
     */
    final List<double[]> rotation;

    /** For each moment, its a: the gradient in e that comes from estimating δ. */
    final List<double[]> throughDelta;

    Influence(ErrorMoments source, Filtered at) {
      this.source = source;
      e = source.innovations(at.lambda);
      int count = at.instruments.count();
      rotation = at.instruments.basis().inverseTriangle();
      loadings = at.regression.influence();
      // With only exogenous regressors it has mean zero, and is left out.
      throughDelta =
          !problem.form().hasLag()
              ? List.of(new double[e.length], new double[e.length])
              : source.gradients(e).stream()
                  .map(
                      gradient ->
                          Vectors.combine(
                              count,
                              loadings,
                              Vectors.scaled(rows.matrix(at.z).dots(gradient, workers), -1)))
                  .map(coordinates -> Vectors.combine(count, rotation, coordinates))
                  .map(weights -> rows.matrix(at.instruments.columns()).times(weights, workers))
                  .toList();
    }

    /** nΨ. */
    double[][] momentVariance() {
      double[][] fromDelta =
          Vectors.innerProducts(throughDelta.stream().map(a -> Vectors.product(a, e)).toList());
      return Vectors.plusScaled(List.of(source.variance(e)), 1, List.of(fromDelta))
          .toArray(new double[0][]);
    }
  }
}
