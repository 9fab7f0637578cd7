package dev.spillover.internal.report;

import dev.spillover.Diagnostics;
import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.Interval;
import dev.spillover.TestResult;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.plot.Response;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Results as JSON. A number that does not belong to the model is absent. */
public final class JsonReport {
  private JsonReport() {}

  /** {@code extra} holds further fields for the top level. */
  public static String ofFits(List<ShownFit> equations, Map<String, Object> extra) {
    return whole(
        equations.stream().map(JsonReport::fit).toList(),
        warningsOf(equations, ShownFit::warnings),
        extra);
  }

  public static String ofModels(Comparison comparison, Map<String, Object> extra) {
    return whole(
        List.of(Map.of("models", comparison.models().stream().map(JsonReport::fit).toList())),
        comparison.warnings(),
        extra);
  }

  public static String ofDiagnostics(List<Diagnostics> equations, Map<String, Object> extra) {
    return whole(
        equations.stream().map(JsonReport::diagnostics).toList(),
        warningsOf(equations, Diagnostics::warnings),
        extra);
  }

  /** All equations' warnings, each once. */
  public static <T> List<String> warningsOf(List<T> equations, Function<T, List<String>> warnings) {
    return equations.stream().map(warnings).flatMap(List::stream).distinct().toList();
  }

  static String whole(
      List<Map<String, Object>> equations, List<String> warnings, Map<String, Object> extra) {
    Map<String, Object> json =
        new LinkedHashMap<>(
            equations.size() == 1 ? equations.get(0) : Map.of("equations", equations));
    json.put("warnings", warnings);
    json.putAll(new TreeMap<>(extra));
    return Json.of(json);
  }

  static Map<String, Object> fit(ShownFit shown) {
    Fit fit = shown.fit();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("model", Words.option(fit.modelType()));
    json.put("observations", fit.observations());
    json.put(
        "coefficients",
        fit.coefficients().stream().map(estimate -> coefficient(shown, estimate)).toList());
    json.put("level", shown.style().level());
    json.putAll(measures(shown));
    ShownImpacts impacts = shown.impacts();
    addAny(json, "impacts", impacts.ofTerms(), each -> impact(each, shown.style()));
    addAny(json, "averageImpacts", impacts.averages(), each -> impact(each, shown.style()));
    addAny(json, "responses", impacts.responses(), each -> response(each, shown.style()));
    shown
        .changes()
        .ifPresent(
            changes -> json.put("whatIf", changes(shown.fit().keys(shown.fit().rows()), changes)));
    if (shown.extras().effects()) {
      addEffects(json, "unitEffects", fit.unitEffects());
      addEffects(json, "periodEffects", fit.periodEffects());
      addAny(
          json,
          "absorbedEffects",
          List.copyOf(fit.absorbedEffects().entrySet()),
          JsonReport::absorbed);
    }
    json.put("tests", fit.tests().stream().map(JsonReport::test).toList());
    return finish(json, fit.details(), shown.warnings());
  }

  private static <T> void addAny(
      Map<String, Object> json,
      String field,
      List<T> items,
      Function<T, Map<String, Object>> object) {
    if (!items.isEmpty()) {
      json.put(field, items.stream().map(object).toList());
    }
  }

  static Map<String, Double> measures(ShownFit shown) {
    Fit fit = shown.fit();
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("sigma2", fit.sigma2());
    fit.sigma2Trace().ifPresent(value -> measures.put("sigma2Trace", value));
    fit.phi().ifPresent(value -> measures.put("phi", value));
    measures.put("pseudoR2", fit.pseudoR2());
    fit.logLikelihood().ifPresent(value -> measures.put("logLikelihood", value));
    fit.aic().ifPresent(value -> measures.put("aic", value));
    fit.bic().ifPresent(value -> measures.put("bic", value));
    fit.approximationError().ifPresent(value -> measures.put("approximationError", value));
    fit.r2().ifPresent(value -> measures.put("r2", value));
    fit.adjustedR2().ifPresent(value -> measures.put("adjustedR2", value));
    fit.withinR2().ifPresent(value -> measures.put("withinR2", value));
    shown.reducedFormR2().ifPresent(value -> measures.put("reducedFormR2", value));
    return measures;
  }

  private static List<Map<String, Object>> changes(List<Column> keys, double[] changes) {
    return IntStream.range(0, changes.length)
        .mapToObj(
            row -> {
              Map<String, Object> json = named(keys.get(0).label(row));
              keys.stream().skip(1).forEach(periods -> json.put("period", periods.label(row)));
              json.put("change", changes[row]);
              return json;
            })
        .toList();
  }

  private static Map<String, Object> diagnostics(Diagnostics found) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("tests", found.tests().stream().map(JsonReport::test).toList());
    json.put("collinearity", byName(found.varianceInflation(), "vif"));
    json.put("advice", found.advice());
    json.put("advisedModel", Words.option(found.advisedModel()));
    return finish(json, found.details(), found.warnings());
  }

  private static void addEffects(
      Map<String, Object> json, String field, Map<String, Double> effects) {
    if (!effects.isEmpty()) {
      json.put(field, byName(effects, "estimate"));
    }
  }

  private static Map<String, Object> absorbed(Map.Entry<String, Map<String, Double>> set) {
    Map<String, Object> json = named(set.getKey());
    json.put("levels", byName(set.getValue(), "estimate"));
    return json;
  }

  private static List<Map<String, Object>> byName(Map<String, Double> values, String field) {
    return values.entrySet().stream()
        .map(
            entry -> {
              Map<String, Object> json = named(entry.getKey());
              json.put(field, entry.getValue());
              return json;
            })
        .toList();
  }

  private static Map<String, Object> finish(
      Map<String, Object> json, Map<String, String> details, List<String> warnings) {
    json.put(
        "notes",
        details.entrySet().stream()
            .map(detail -> detail.getKey() + ": " + detail.getValue())
            .toList());
    json.put("warnings", warnings);
    return json;
  }

  private static Map<String, Object> coefficient(ShownFit shown, Estimate estimate) {
    Map<String, Object> json = named(estimate.name());
    json.put("estimate", estimate.estimate());
    json.put("stdError", estimate.stdError());
    json.put("z", estimate.z());
    json.put("p", estimate.p());
    estimate.df().ifPresent(df -> json.put("df", df));
    Interval confidence = shown.style().interval(estimate);
    json.put("lower", confidence.lower());
    json.put("upper", confidence.upper());
    shown
        .fit()
        .interval(estimate.name())
        .ifPresent(interval -> json.put("interval", List.of(interval.lower(), interval.upper())));
    return json;
  }

  private static Map<String, Object> impact(Impact impact, Style style) {
    Map<String, Object> json = named(impact.name());
    parts(impact).forEach((name, part) -> json.putAll(fields(name, part, style)));
    return json;
  }

  private static Map<String, Double> fields(String name, Estimate part, Style style) {
    Interval confidence = style.interval(part);
    Map<String, Double> fields = new LinkedHashMap<>();
    fields.put(name, part.estimate());
    fields.put(name + "StdError", part.stdError());
    fields.put(name + "Lower", confidence.lower());
    fields.put(name + "Upper", confidence.upper());
    return fields;
  }

  /** Under the names of their fields. */
  static Map<String, Estimate> parts(Impact impact) {
    Map<String, Estimate> parts = new LinkedHashMap<>();
    parts.put("direct", impact.direct());
    parts.put("indirect", impact.indirect());
    parts.put("total", impact.total());
    impact
        .longRun()
        .ifPresent(
            later -> {
              parts.put("longRunDirect", later.direct());
              parts.put("longRunIndirect", later.indirect());
              parts.put("longRunTotal", later.total());
            });
    return parts;
  }

  /** The fields of an impact, each as an array over the periods. */
  private static Map<String, Object> response(Response response, Style style) {
    Map<String, List<Double>> arrays = new LinkedHashMap<>();
    for (Map.Entry<String, List<Estimate>> path : response.paths().entrySet()) {
      for (Estimate period : path.getValue()) {
        fields(path.getKey(), period, style)
            .forEach(
                (field, value) ->
                    arrays.computeIfAbsent(field, any -> new ArrayList<>()).add(value));
      }
    }
    Map<String, Object> json = named(response.name());
    json.putAll(arrays);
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
