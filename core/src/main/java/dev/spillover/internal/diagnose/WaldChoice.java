package dev.spillover.internal.diagnose;

import dev.spillover.Diagnostics;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.TestResult;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Rejections;
import dev.spillover.internal.estimate.ResidualSums;
import dev.spillover.internal.estimate.Wald;
import dev.spillover.internal.estimate.linear.ErrorTests;
import dev.spillover.internal.estimate.linear.InstrumentedEquations;
import dev.spillover.internal.estimate.linear.IvRegression;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.RemedyMessage;
import dev.spillover.internal.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the lags where the errors are correlated, by Wald tests after 2SLS with the caller's
 * variance. The score tests would take that correlation for a lag. It also stands in for the GMM
 * tests on an uneven sample.
 */
public final class WaldChoice {
  public static final Method<List<Diagnostics>> METHOD =
      new Method<>(
          "Wald tests",
          "diagnose by Wald tests",
          Method.Needs.INSTRUMENTS,
          r ->
              r.errors.areCorrelated()
                  || (r.isUneven() && (r.dynamic || r.isJoint() || !r.errors.isIid()))
                  || (!r.errors.isIid() && !r.isPanel() && !r.isJoint()),
          List.of(),
          WaldChoice::diagnose);

  /** The test of ρ mostly repeats that of WX, so at this level the two together stay near 5%. */
  private static final double SECOND_LOOK = 0.01;

  private static final Predicate<Equation.Coefficient> RHO = Equation.Coefficient::isRho;
  private static final Predicate<Equation.Coefficient> WX = Equation.Coefficient::isDurbinTerm;

  private final InstrumentedEquations data;
  private final Problem problem;
  private final Equation full;
  private final List<TestResult> tests = new ArrayList<>();

  /** On an uneven sample, those of τ and η whose instruments are too weak to tell them from 0. */
  private final List<String> doubtful;

  /** One equation by 2SLS. */
  private record Fitted(
      Equation equation, double[] theta, MomentVariance omega, double[][] covariance) {}

  private WaldChoice(InstrumentedEquations data, Equation full) {
    this.data = data;
    this.full = full;
    problem = data.problem;
    boolean dynamic = problem.form().dynamic();
    if (full.keeping(Equation.Coefficient::isRegressor).coefficients().isEmpty() && !dynamic) {
      throw ModelFault.ALL_ABSORBED.error();
    }
    Optional<Fitted> withoutRho = fitted(RHO.negate());
    Optional<Fitted> withoutWx = fitted(WX.negate());
    Optional<Fitted> both = fitted(any -> true);
    test(
        "wald-wx",
        dynamic ? "Wald for WX and eta" : "Wald for lagged regressors (WX)",
        withoutRho,
        WX.or(family(ModelForm.ETA)));
    test("wald-rho", "Wald for a spatial lag", withoutWx, RHO);
    test("conditional-wald-wx", "Wald for WX, given a spatial lag", both, WX);
    test("conditional-wald-rho", "Wald for a spatial lag, given WX", both, RHO);
    Optional<Fitted> widest = both.or(() -> withoutRho);
    for (String family : dynamic ? List.of(ModelForm.TAU, ModelForm.ETA) : List.<String>of()) {
      test(
          "conditional-wald-" + family,
          "Wald for " + family + ", given the others",
          widest,
          family(family));
    }
    doubtful =
        withoutWx
            .filter(any -> problem.isUneven())
            .map(this::withWeakInstruments)
            .orElse(List.of());
    // A model with both may have too weak instruments for its residuals to mean much. But an uneven
    // sample is tested for spatial errors too, and a missing WX would pass for those.
    both.filter(any -> problem.isUneven() && Advice.rejects(tests, "conditional-wald-wx"))
        .or(() -> withoutWx)
        .or(() -> withoutRho)
        .map(this::ofErrors)
        .ifPresent(tests::addAll);
  }

  private List<String> withWeakInstruments(Fitted fit) {
    List<TestResult> stages =
        data.firstStages(fit.equation, data.regression(fit.equation), new Notes());
    List<Equation.Coefficient> endogenous =
        fit.equation.keeping(Equation.Coefficient::endogenous).coefficients();
    return IntStream.range(0, stages.size())
        .filter(j -> stages.get(j).statistic() < IvRegression.WEAK)
        .mapToObj(j -> endogenous.get(j).family())
        .filter(Set.of(ModelForm.TAU, ModelForm.ETA)::contains)
        .distinct()
        .toList();
  }

  private List<TestResult> ofErrors(Fitted fit) {
    return problem.isUneven()
        ? ErrorTests.of(data, fit.equation, data.regression(fit.equation), fit.omega)
        : ResidualSums.panelTests(problem, fit.equation.residual(fit.theta), Filter.NONE, 1);
  }

  private static Predicate<Equation.Coefficient> family(String name) {
    return x -> x.family().equals(name);
  }

  private static List<WaldChoice> of(Problem given) {
    InstrumentedEquations data =
        new InstrumentedEquations(given.withDurbinTerms(), column -> Stream.empty());
    return data.equations.stream().map(equation -> new WaldChoice(data, equation)).toList();
  }

  private static List<Diagnostics> diagnose(Problem problem) {
    List<WaldChoice> all = of(problem);
    if (problem.spec().isPanel()) {
      problem.notes().detail("Effects", problem.spec().effects().describe());
    }
    problem.describeStandardErrors();
    Function<List<WaldChoice>, List<Advice>> advice =
        choices -> choices.stream().map(WaldChoice::advice).toList();
    return Findings.ofEquations(
        problem,
        all.stream().map(each -> each.tests).toList(),
        advice.apply(all),
        other -> advice.apply(of(other)));
  }

  /** Nothing if the instruments do not identify it. */
  private Optional<Fitted> fitted(Predicate<Equation.Coefficient> kept) {
    Equation equation = full.keeping(kept);
    try {
      IvRegression regression = data.regression(equation);
      MomentVariance omega = data.varianceAt(equation, regression);
      return Optional.of(
          new Fitted(equation, regression.coefficients, omega, data.covariance(regression, omega)));
    } catch (SpilloverException e) {
      return Optional.empty();
    }
  }

  /** There is no test without a fit, a coefficient, or a covariance of full rank. */
  private void test(
      String name,
      String description,
      Optional<Fitted> fit,
      Predicate<Equation.Coefficient> tested) {
    fit.flatMap(
            own ->
                Wald.of(
                    name,
                    description,
                    own.theta,
                    own.covariance,
                    IntStream.range(0, own.theta.length)
                        .filter(j -> tested.test(own.equation.coefficients().get(j)))
                        .toArray(),
                    problem.variance().degreesOfFreedom()))
        .ifPresent(tests::add);
  }

  private double p(String name) {
    return Rejections.of(tests, name, Double.POSITIVE_INFINITY)
        .map(TestResult::p)
        .orElse(Double.POSITIVE_INFINITY);
  }

  private Advice advice() {
    boolean spatial = Advice.rejects(tests, "wald-wx") || p("wald-rho") < SECOND_LOOK;
    boolean rho = spatial && Advice.rejects(tests, "conditional-wald-rho");
    boolean wx = spatial && Advice.rejects(tests, "conditional-wald-wx");
    boolean eta = spatial && Advice.rejects(tests, "conditional-wald-eta");
    boolean unclear = spatial && !rho && !wx && !eta;
    if (unclear) {
      rho = Double.isFinite(p("wald-rho")) && p("conditional-wald-rho") <= p("conditional-wald-wx");
      wx = !rho;
    }
    List<String> needed =
        Stream.of(
                rho ? ModelForm.RHO : "",
                Advice.rejects(tests, "conditional-wald-tau") ? ModelForm.TAU : "",
                eta ? ModelForm.ETA : "",
                wx ? "WX" : "")
            .filter(each -> !each.isEmpty())
            .toList();
    String text =
        !Double.isFinite(Math.min(p("wald-wx"), p("wald-rho")))
            ? "No spatial term could be tested, for that takes regressors with lags of their own, and more clusters or periods than lags."
            : (problem.spec().errors().isIid()
                    ? "Wald tests after two-stage least squares find "
                    : "Wald tests that allow for these errors find ")
                + (needed.isEmpty()
                    ? "no lag that the model needs."
                    : "that the model needs " + String.join(", ", needed) + ".")
                + (unclear ? " They can hardly tell rho from WX, so compare sar with slx." : "");

    List<String> kept = doubtful.stream().filter(family -> !needed.contains(family)).toList();
    Wording wording = problem.spec().execution().wording();
    if (!kept.isEmpty()) {
      text += " " + RemedyMessage.WEAK_INSTRUMENTS.of(String.join(" or ", kept)).in(wording);
    }
    if (Rejections.of(tests, Rejections.ANSELIN_KELEJIAN, Rejections.LEVEL).isPresent()) {
      text += " " + RemedyMessage.SPATIAL_ERRORS.of().in(wording);
    }
    return advice(Stream.concat(needed.stream(), kept.stream()).toList(), text);
  }

  private Advice advice(List<String> needed, String text) {
    ModelForm form = problem.form();
    boolean wx = needed.contains("WX");
    if (form.dynamic() || form.isSystem() || form.weights() > 1) {
      return Advice.of(
          problem,
          wx ? ModelType.SDM : ModelType.SAR,
          Advice.omissions(problem, full, needed),
          text);
    }
    ModelType model =
        needed.contains(ModelForm.RHO)
            ? (wx ? ModelType.SDM : ModelType.SAR)
            : wx ? ModelType.SLX : ModelType.OLS;
    return Advice.of(problem, model, List.of(), text);
  }
}
