package dev.spillover.internal.report;

import dev.spillover.Diagnostics;
import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.TestResult;
import dev.spillover.internal.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Results as JSON. A number that does not belong to the model is absent. */
public final class JsonReport {
  private JsonReport() {}

  /** {@code seconds} is left out if it is empty. */
  public static String of(ShownFit shown, Map<String, Double> seconds) {
    Fit fit = shown.fit();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("model", Words.option(fit.modelType()));
    json.put("observations", fit.observations());
    json.put(
        "coefficients",
        fit.coefficients().stream().map(estimate -> coefficient(fit, estimate)).toList());
    json.put("sigma2", fit.sigma2());
    fit.sigma2Trace().ifPresent(value -> json.put("sigma2Trace", value));
    json.put("pseudoR2", fit.pseudoR2());
    fit.logLikelihood().ifPresent(value -> json.put("logLikelihood", value));
    fit.aic().ifPresent(value -> json.put("aic", value));
    fit.bic().ifPresent(value -> json.put("bic", value));
    if (!shown.impacts().isEmpty()) {
      json.put("impacts", shown.impacts().stream().map(JsonReport::impact).toList());
    }
    json.put("tests", fit.tests().stream().map(JsonReport::test).toList());
    return finish(json, fit.details(), shown.warnings(), seconds);
  }

  /** {@code command} is the one to run next. */
  public static String of(
      Diagnostics found, Optional<String> command, Map<String, Double> seconds) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("tests", found.tests().stream().map(JsonReport::test).toList());
    json.put(
        "collinearity",
        found.varianceInflation().entrySet().stream().map(JsonReport::inflation).toList());
    json.put("advice", found.advice());
    json.put("advisedModel", Words.option(found.advisedModel()));
    command.ifPresent(text -> json.put("command", text));
    return finish(json, found.details(), found.warnings(), seconds);
  }

  private static Map<String, Object> inflation(Map.Entry<String, Double> factor) {
    Map<String, Object> json = named(factor.getKey());
    json.put("vif", factor.getValue());
    return json;
  }

  private static String finish(
      Map<String, Object> json,
      Map<String, String> details,
      List<String> warnings,
      Map<String, Double> seconds) {
    json.put(
        "notes",
        details.entrySet().stream()
            .map(detail -> detail.getKey() + ": " + detail.getValue())
            .toList());
    json.put("warnings", warnings);
    if (!seconds.isEmpty()) {
      json.put("seconds", seconds);
    }
    return Json.of(json);
  }

  private static Map<String, Object> coefficient(Fit fit, Estimate estimate) {
    Map<String, Object> json = named(estimate.name());
    json.put("estimate", estimate.estimate());
    json.put("stdError", estimate.stdError());
    json.put("z", estimate.z());
    json.put("p", estimate.p());
    fit.interval(estimate.name())
        .ifPresent(interval -> json.put("interval", List.of(interval.lower(), interval.upper())));
    return json;
  }

  private static Map<String, Object> impact(Impact impact) {
    Map<String, Object> json = named(impact.name());
    json.put("direct", impact.direct().estimate());
    json.put("indirect", impact.indirect().estimate());
    json.put("total", impact.total().estimate());
    json.put("directStdError", impact.direct().stdError());
    json.put("indirectStdError", impact.indirect().stdError());
    json.put("totalStdError", impact.total().stdError());
    return json;
  }

  private static Map<String, Object> test(TestResult test) {
    Map<String, Object> json = named(test.name());
    json.put("statistic", test.statistic());
    test.df().ifPresent(df -> json.put("df", df));
    json.put("p", test.p());
    return json;
  }

  private static Map<String, Object> named(String name) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", name);
    return json;
  }
}
