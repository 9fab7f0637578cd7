package dev.spillover.internal.diagnose;

import dev.spillover.Diagnostics;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.estimate.Heteroskedasticity;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.SquaredErrors;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.estimate.ml.LikelihoodColumns;
import dev.spillover.internal.estimate.ml.Point;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Rule;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.RemedyMessage;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the tests on the residuals of least squares. */
public final class Diagnoser {
  public static final Method<List<Diagnostics>> METHOD =
      new Method<>(
          "tests on least squares",
          "diagnose on one cross-section equation",
          Method.Needs.INSTRUMENTS,
          LagChoice.METHOD.serves().or(WaldChoice.METHOD.serves()).negate(),
          List.of(
              new Rule(
                  Rule.INSTRUMENTS.refused(),
                  "leave them out",
                  r -> r.namesInstruments() && !r.isPanel())),
          problem -> List.of(diagnose(problem)));

  /** The usual rule of thumb. */
  private static final double HIGH_INFLATION = 10;

  private Diagnoser() {}

  private static Diagnostics diagnose(Problem problem) {
    if (problem.spec().isPanel() || problem.spec().effects().areFixed()) {
      problem.notes().detail("Effects", problem.spec().effects().describe());
    }
    if (problem.isUneven()) {
      return problem.spec().isPanel() ? ofUnevenPanel(problem) : ofUnevenCrossSection(problem);
    }
    return problem.spec().isPanel() ? ofPanel(problem) : ofCrossSection(problem);
  }

  private static Findings ofCrossSection(Problem problem) {
    List<SeriesColumn> constant = List.of(SeriesColumn.ONE);
    List<SeriesColumn> lagged =
        Stream.concat(
                problem.equation().keeping(Equation.Coefficient::isRegressor).rightSide().stream(),
                constant.stream())
            .toList();
    ModelChoice choice =
        new ModelChoice(
            problem,
            Stream.of(constant, SeriesColumn.lagged(constant, 0), SeriesColumn.lagged(lagged, ~0))
                .flatMap(List::stream)
                .toList());
    LikelihoodColumns data = choice.data;
    Point at = choice.leastSquares;
    List<SeriesColumn> x = data.equation.rightSide();
    Period rows = problem.raw().onlyPeriod().orElseThrow();
    Workers alone = problem.workers().serial();
    List<TestResult> tests =
        new ArrayList<>(
            MoranTest.of(problem, data.columns, data.equation.outcome(), constant)
                .ofResponse(
                    problem,
                    () -> rows.column(data.equation.outcome()),
                    values -> problem.lag().times(values, false, alone)));
    tests.add(MoranTest.of(problem, data.columns, data.equation.response(), x).ofResiduals());
    tests.addAll(choice.ofLagAndErrors);
    double[] residuals = rows.values(data.equation.residual(at.beta()));
    tests.addAll(Heteroskedasticity.tests(problem, x, residuals));
    tests.add(jarqueBera(residuals));
    tests.addAll(choice.ofDurbinTerms);
    return ofCrossSection(problem, tests, choice.advice(), data.equation, data.columns);
  }

  private static Findings ofUnevenCrossSection(Problem problem) {
    UnevenChoice choice = new UnevenChoice(problem);
    AdjustedTests data = choice.adjusted;
    List<TestResult> tests = new ArrayList<>(data.ofResponse());
    tests.add(data.moran);
    tests.addAll(choice.ofLagAndErrors);
    double[] residuals = data.values(problem.effects().net(data.u));
    tests.addAll(
        new SquaredErrors(problem, residuals, 0).ofRegressors(problem, data.equation.rightSide()));
    // Levels of unequal sizes leave residuals of unequal variances, which are not normal together.
    if (!problem.spec().effects().areFixed()) {
      tests.add(jarqueBera(residuals));
    }
    tests.addAll(choice.ofDurbinTerms);
    return ofCrossSection(problem, tests, choice.advice(), data.equation, data.columns);
  }

  private static Findings ofCrossSection(
      Problem problem,
      List<TestResult> tests,
      Advice first,
      Equation equation,
      ShortColumns columns) {
    Advice advice = withRemedies(problem, first, tests);
    warnOfUndefined(tests, problem.notes());
    Map<String, Double> inflation = varianceInflation(problem, equation, columns);
    return new Findings(
        problem.notes().details(), problem.warnings(), List.copyOf(tests), inflation, advice);
  }

  private static Advice withRemedies(Problem problem, Advice advice, List<TestResult> tests) {
    boolean unequal = Advice.rejects(tests, "koenker");

    return (unequal ? advice.needing(Advice.Need.UNEQUAL_VARIANCES) : advice)
        .saying(
            advice.text()
                + (unequal ? " " + forUnequalVariances(problem, advice.model()) : "")
                + (Advice.rejects(tests, "jarque-bera")
                    ? " The residuals are not normal, which matters mainly in small samples; look for outliers."
                    : ""));
  }

  private static String forUnequalVariances(Problem problem, ModelType model) {
    if (problem.isUneven() && ModelForm.hasError(model)) {
      return RemedyMessage.ONLY_CLASSICAL
          .of(Words.option(model))
          .in(problem.spec().execution().wording());
    }
    String spatial = problem.isUneven() ? "use robust 2SLS." : "use robust GMM.";
    return "The error variance differs between units, so "
        + (ModelForm.hasLag(model) || ModelForm.hasError(model)
            ? spatial
            : "use robust standard errors.");
  }

  private static Diagnostics ofUnevenPanel(Problem problem) {
    UnevenChoice choice = new UnevenChoice(problem);
    warnOfUndefined(choice.ofLagAndErrors, problem.notes());
    List<TestResult> tests =
        Stream.of(
                choice.ofLagAndErrors,
                List.of(choice.adjusted.moran),
                choice.ofDurbinTerms,
                choice.ofPanel())
            .flatMap(List::stream)
            .toList();
    return Findings.ofEquations(
            problem,
            List.of(tests),
            List.of(choice.advice()),
            other -> List.of(new UnevenChoice(other).advice()))
        .get(0);
  }

  /** A static panel, under its chosen effects. The GMM tests follow, where they can be made. */
  private static Diagnostics ofPanel(Problem problem) {
    Notes notes = problem.notes();
    Problem plain = problem.withoutInstruments();
    ModelChoice choice = new ModelChoice(plain, List.of());
    List<TestResult> tests = new ArrayList<>(choice.ofLagAndErrors);
    warnOfUndefined(tests, notes);
    PesaranTest.of(plain, choice.data, choice.leastSquares).ifPresent(tests::add);
    try {
      tests.addAll(
          problem.spec().effects().areRandom() ? List.of() : MomentTests.of(problem).get(0).tests);
    } catch (SpilloverException e) {
      notes.warn(Warning.GMM_TESTS_LEFT_OUT.of(Message.of(e)));
    }
    tests.addAll(choice.ofDurbinTerms);
    tests.addAll(choice.ofPanel());
    return Findings.ofEquations(
            problem,
            List.of(tests),
            List.of(choice.advice()),
            other -> List.of(new ModelChoice(other.withoutInstruments(), List.of()).advice()))
        .get(0);
  }

  private static void warnOfUndefined(List<TestResult> tests, Notes notes) {
    List<String> undefined =
        tests.stream().filter(test -> Double.isNaN(test.p())).map(TestResult::name).toList();
    if (!undefined.isEmpty()) {
      notes.warn(Warning.TESTS_UNDEFINED.of(Words.list(undefined)));
    }
  }

  private static TestResult jarqueBera(double[] residuals) {
    int n = residuals.length;
    double mean = Vectors.mean(residuals);
    double unit = Math.sqrt(n) / Vectors.norm(residuals);
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (double residual : residuals) {
      double e = (residual - mean) * unit;
      second += e * e;
      third += e * e * e;
      fourth += e * e * (e * e);
    }
    double skewness = third / n / Math.pow(second / n, 1.5);
    double excess = n * fourth / (second * second) - 3;
    return TestStatistic.chiSquare(
        "jarque-bera",
        "Normal errors (Jarque-Bera)",
        n * (skewness * skewness / 6 + excess * excess / 24),
        2);
  }

  private static Map<String, Double> varianceInflation(
      Problem problem, Equation equation, ShortColumns columns) {
    Notes notes = problem.notes();
    List<double[]> constant =
        problem.effects().absorbsConstant() ? List.of() : List.of(columns.of(SeriesColumn.ONE));
    Equation varying = equation.keeping(x -> !x.column().equals(SeriesColumn.ONE));
    LeastSquares mean = LeastSquares.on(constant);
    LeastSquares all = LeastSquares.on(constant);
    boolean defined =
        columns.extend(all, varying.rightSide()).size() == varying.coefficients().size();
    double[][] inverse = all.inverseGram(1);
    Map<String, Double> inflation = new LinkedHashMap<>();
    for (int j = 0; j < varying.coefficients().size(); j++) {
      Equation.Coefficient x = varying.coefficients().get(j);
      inflation.put(
          x.name(),
          defined
              ? inverse[j + constant.size()][j + constant.size()]
                  * mean.sumOfSquares(columns.of(x.column()))
              : Double.NaN);
    }
    List<String> high =
        varying.names().stream()
            .filter(name -> inflation.getOrDefault(name, 0.0) > HIGH_INFLATION)
            .toList();
    if (!defined) {
      notes.warn(Warning.INFLATION_UNDEFINED.of());
    } else if (!high.isEmpty()) {
      notes.warn(Warning.HIGH_INFLATION.of(Words.list(high), Words.number(HIGH_INFLATION)));
    }
    return Collections.unmodifiableMap(inflation);
  }
}
