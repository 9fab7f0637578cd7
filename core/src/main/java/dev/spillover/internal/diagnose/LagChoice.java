package dev.spillover.internal.diagnose;

import dev.spillover.Diagnostics;
import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.diagnose.Advice.Need;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Rejections;
import dev.spillover.internal.estimate.linear.ErrorTests;
import dev.spillover.internal.estimate.linear.InstrumentedEquations;
import dev.spillover.internal.estimate.linear.IvRegression;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the lags of a dynamic panel, a system, or a panel with unequal variances. The GMM tests
 * decide, unless the errors are spatial.
 */
public final class LagChoice {
  public static final Method<List<Diagnostics>> METHOD =
      new Method<>(
          "GMM tests",
          "diagnose by GMM",
          Method.Needs.INSTRUMENTS,
          r ->
              !r.errors.areCorrelated()
                  && !r.isUneven()
                  && (r.dynamic || r.isJoint() || (r.isPanel() && !r.errors.isIid())),
          List.of(),
          LagChoice::diagnose);

  private final Problem problem;
  private final Equation equation;
  private final List<String> families;
  private final IvRegression regression;
  private final double[][] covariance;
  private final List<TestResult> tests;
  private final Advice advice;

  private LagChoice(MomentTests moments) {
    InstrumentedEquations data = moments.model.data;
    problem = data.problem;
    equation = moments.full;
    families = MomentTests.families(problem);
    regression = data.regression(equation);
    MomentVariance omega = data.varianceAt(equation, regression);
    covariance = data.covariance(regression, omega);
    tests =
        Stream.concat(
                moments.tests.stream(), ErrorTests.of(data, equation, regression, omega).stream())
            .toList();
    advice = advice();
  }

  private static List<LagChoice> of(Problem problem) {
    return MomentTests.of(problem).stream().map(LagChoice::new).toList();
  }

  private static List<Diagnostics> diagnose(Problem problem) {
    List<LagChoice> all = of(problem);
    return Findings.ofEquations(
        problem,
        all.stream().map(each -> each.tests).toList(),
        all.stream().map(each -> each.advice).toList(),
        other -> of(other).stream().map(each -> each.advice).toList());
  }

  private Advice advice() {
    boolean spatialErrors =
        Rejections.of(tests, Rejections.ANSELIN_KELEJIAN, Rejections.LEVEL).isPresent();
    if (hasLikelihood() && !problem.form().dynamic()) {
      // The GMM tests know neither WX nor λ.
      Problem quiet = problem.withoutInstruments().withOwnNotes();
      ModelChoice fitted = new ModelChoice(quiet, List.of());
      boolean error = ModelForm.hasError(fitted.best());
      if (error ? spatialErrors : ModelForm.hasDurbin(fitted.best())) {
        Advice best = fitted.advice();
        return best.saying(
            "The GMM tests do not hold here, for they know neither spatial errors nor lagged regressors. "
                + best.text()
                + (error ? withoutRobust() : ""));
      }
    }
    return spatialErrors ? despiteSpatialErrors() : byConditionalTests();
  }

  private boolean hasLikelihood() {
    ModelForm form = problem.form();
    return !form.isSystem() && form.weights() == 1 && form.instruments().endogenous().isEmpty();
  }

  private String withoutRobust() {
    return problem.spec().errors().isIid()
        ? ""
        : " In a panel that model can be fitted only under equal variances.";
  }

  /** Of the GMM tests, only the conditional ones keep their size when other lags are strong. */
  private Advice byConditionalTests() {
    return onLags(
        family -> Advice.rejects(tests, "conditional-gmm-lm-" + family),
        "The conditional tests, which alone keep their size when the other lags are strong, find ");
  }

  /**
   * 2SLS stays consistent. Its standard errors are then too small, so a lag must pass BIC's bar, z²
   * > log N.
   */
  private Advice despiteSpatialErrors() {
    long rows = problem.effects().freeObservations();

    Predicate<String> needed =
        family ->
            IntStream.range(0, covariance.length)
                .anyMatch(
                    j ->
                        equation.coefficients().get(j).family().equals(family)
                            && Math.pow(regression.coefficients[j], 2)
                                > covariance[j][j] * Math.log((double) rows));
    Advice lags =
        onLags(
            needed,
            "The errors are spatially correlated, which the GMM tests take for a lag. Two-stage least squares stays consistent, and finds ");
    if (!hasLikelihood() || needed.test(ModelForm.TAU) || needed.test(ModelForm.ETA)) {
      return lags.needing(Need.LINEAR_MOMENTS)
          .saying(lags.text() + " Its standard errors do not allow for that correlation.");
    }
    ModelType model = needed.test(ModelForm.RHO) ? ModelType.SAC : ModelType.SEM;
    return Advice.of(
        problem,
        model,
        lags.omissions(),
        lags.text()
            + " That leaves the static model "
            + Words.option(model)
            + "."
            + withoutRobust());
  }

  private Advice onLags(Predicate<String> isNeeded, String opening) {
    List<String> needed = families.stream().filter(isNeeded).toList();
    List<String> omitted = Advice.omissions(problem, equation, needed);
    return Advice.of(
        problem,
        ModelType.SAR,
        omitted,
        opening
            + (needed.isEmpty()
                ? "no lag that the model needs."
                : "that the model needs " + String.join(", ", needed) + ".")
            + (omitted.isEmpty() ? "" : " It can do without " + String.join(", ", omitted) + "."));
  }
}
