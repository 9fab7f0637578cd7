package dev.spillover.internal.report;

import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.TestResult;
import dev.spillover.internal.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Results as JSON. A number that does not belong to the model is absent. */
public final class JsonReport {
  private JsonReport() {}

  /** {@code seconds} is left out if it is empty. */
  public static String of(Fit fit, Map<String, Double> seconds) {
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
    if (!fit.impacts().isEmpty()) {
      json.put("impacts", fit.impacts().stream().map(JsonReport::impact).toList());
    }
    json.put("tests", fit.tests().stream().map(JsonReport::test).toList());
    return finish(json, fit.details(), fit.warnings(), seconds);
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
