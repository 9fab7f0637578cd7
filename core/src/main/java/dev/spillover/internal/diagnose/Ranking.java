package dev.spillover.internal.diagnose;

import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Rejections;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The static models in the order of their BIC, and the advice that follows. */
final class Ranking {
  /** A smaller lead in BIC is less than strong evidence (Kass and Raftery 1995). */
  private static final double CLEAR_LEAD = 6;

  private final Problem problem;
  private final List<TestResult> tests;

  /** Whether no regressor tells a lag from spatial errors. */
  private final boolean alike;

  /** Whether the effects leave least squares nothing to estimate. */
  private final boolean empty;

  /** The best first. */
  private final List<Map.Entry<ModelType, Double>> ranked;

  /**
   * From the LM tests. A model's BIC is asked for only if they leave a choice; it has none if it
   * cannot be fitted.
   */
  Ranking(
      Problem problem,
      List<TestResult> tests,
      boolean alike,
      boolean empty,
      Function<ModelType, Optional<Double>> bic) {
    this.problem = problem;
    this.tests = tests;
    this.alike = alike;
    this.empty = empty;
    problem.stage("comparing the models");
    ranked =
        Stream.of(ModelType.values())
            .filter(
                type ->
                    type == ModelType.OLS
                        || (leavesChoice(tests, empty) && !(alike && ModelForm.hasLag(type))))
            .flatMap(type -> bic.apply(type).map(value -> Map.entry(type, value)).stream())
            .sorted(Map.Entry.comparingByValue())
            .toList();
  }

  static boolean leavesChoice(List<TestResult> tests, boolean empty) {
    return empty || !found(tests).isEmpty();
  }

  private static List<String> found(List<TestResult> tests) {
    return Stream.of(
            Advice.rejects(tests, "lm-lag") ? "a spatial lag" : "",
            Advice.rejects(tests, "lm-error") ? "spatial errors" : "",
            Advice.rejects(tests, "lm-wx") ? "lagged regressors" : "")
        .filter(each -> !each.isEmpty())
        .toList();
  }

  ModelType best() {
    return ranked.get(0).getKey();
  }

  Advice advice() {
    if (ranked.size() > 1) {
      problem
          .notes()
          .detail(
              "BIC above the best",
              ranked.stream()
                  .map(each -> Words.option(each.getKey()) + " " + lead(each))
                  .collect(Collectors.joining(", ")));
    }
    boolean nothingToFit = empty && best() == ModelType.OLS && ranked.size() > 1;
    ModelType model = ranked.get(nothingToFit ? 1 : 0).getKey();
    return Advice.of(
        problem,
        model,
        List.of(),
        reason()
            + (nothingToFit
                ? " It has no coefficient beside the effects, so the nearest fit is "
                    + Words.option(model)
                    + "."
                : ""));
  }

  private String reason() {
    if (Stream.of("lm-lag", "lm-error")
            .allMatch(name -> Rejections.of(tests, name, Double.POSITIVE_INFINITY).isEmpty())
        || !problem.canEstimateDependence()) {
      return "These weights leave no spatial dependence that could be tested, so only least squares can be fitted.";
    }
    if (found(tests).isEmpty()) {
      return "No LM test finds spatial dependence with these weights, so least squares will do.";
    }
    String signs =
        alike
            ? "The LM tests find spatial dependence, but no regressor can tell a lag from spatial errors."
            : "The LM tests find signs of " + String.join(" and of ", found(tests)) + ".";
    if (ranked.size() == 1) {
      return signs + " No spatial model could be fitted to so few rows.";
    }
    Map.Entry<ModelType, Double> second = ranked.get(1);
    return signs
        + " Of the "
        + ranked.size()
        + (problem.isUneven() ? " models compared by Wald tests, " : " models fitted, ")
        + Words.option(best())
        + " has the least BIC, "
        + lead(second)
        + " below "
        + Words.option(second.getKey())
        + (second.getValue() - ranked.get(0).getValue() < CLEAR_LEAD
            ? "; that is close, so compare the two."
            : ".");
  }

  private String lead(Map.Entry<ModelType, Double> other) {
    return String.format(Locale.ROOT, "%.1f", other.getValue() - ranked.get(0).getValue());
  }
}
