package dev.spillover.internal.report;

import static dev.spillover.internal.report.TextTable.fixed;
import static dev.spillover.internal.report.TextTable.probability;
import static dev.spillover.internal.report.TextTable.significant;

import dev.spillover.Diagnostics;
import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.internal.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The summary that people read. */
public final class TextReport {
  private static final String LEGEND = "* p < 0.05   ** p < 0.01   *** p < 0.001\n";

  private TextReport() {}

  public static String ofFits(List<ShownFit> equations) {
    Page page = new Page();
    for (int i = 0; i < equations.size(); i++) {
      ShownFit shown = equations.get(i);
      Fit fit = shown.fit();
      page.addFront(numbered(i, equations.size()) + fit.title(), fit.details(), shown.warnings());
      page.add(coefficients(fit));
      List<Impact> longRun =
          shown.impacts().stream().flatMap(impact -> impact.longRun().stream()).toList();
      addImpacts(page, longRun.isEmpty() ? "Impact of" : "Short-run impact of", shown.impacts());
      addImpacts(page, "Long-run impact of", longRun);
      shown.responses().forEach(path -> page.add(response(path)));
      page.add(Page.labelled(measures(fit)));
      page.addTests(fit.tests());
      if (shown.effects()) {
        addEffects(page, "Period", fit.periodEffects());
        addEffects(page, "Unit", fit.unitEffects());
      }
    }
    page.add(LEGEND);
    return page.toString();
  }

  /** {@code command} is the one to run next. */
  public static String ofDiagnostics(List<Diagnostics> equations, Optional<String> command) {
    Page page = new Page();
    for (int i = 0; i < equations.size(); i++) {
      Diagnostics found = equations.get(i);
      page.addFront(
          numbered(i, equations.size()) + "Tests that choose a model",
          found.details(),
          found.warnings());
      page.addTests(found.tests());
      page.add(LEGEND);
      if (!found.varianceInflation().isEmpty()) {
        TextTable table = new TextTable("Regressor", "Variance inflation");
        found.varianceInflation().forEach((name, factor) -> table.add(name, fixed(factor, 2)));
        page.add(table.render());
      }
      page.add(Page.wrapped("Advice: ", found.advice()));
    }
    command.ifPresent(text -> page.add("  " + text + "\n"));
    return page.toString();
  }

  private static void addEffects(Page page, String heading, Map<String, Double> effects) {
    if (!effects.isEmpty()) {
      TextTable table = new TextTable(heading, "Effect");
      effects.forEach((name, effect) -> table.add(name, significant(effect)));
      page.add(table.render());
    }
  }

  private static String numbered(int index, int equations) {
    return equations == 1 ? "" : "Equation " + (index + 1) + ": ";
  }

  private static String response(List<Estimate> path) {
    TextTable table = new TextTable("Response to " + path.get(0).name(), "Mean", "s.e.", "");
    for (int period = 0; period < path.size(); period++) {
      Estimate mean = path.get(period);
      table.add(
          "after " + Words.count(period, "period"),
          significant(mean.estimate()),
          significant(mean.stdError(), 3),
          Page.stars(mean.p()));
    }
    return table.render();
  }

  private static String coefficients(Fit fit) {
    TextTable table = new TextTable("Coefficient", "Estimate", "Std. error", "z", "p", "", "");
    for (Estimate estimate : fit.coefficients()) {
      table.add(
          estimate.name(),
          significant(estimate.estimate()),
          significant(estimate.stdError()),
          fixed(estimate.z(), 2),
          probability(estimate.p()),
          Page.stars(estimate.p()),
          fit.interval(estimate.name()).map(interval -> " may lie in " + interval).orElse(""));
    }
    return table.render();
  }

  private static void addImpacts(Page page, String heading, List<Impact> impacts) {
    if (impacts.isEmpty()) {
      return;
    }
    TextTable table =
        new TextTable(heading, "Direct", "s.e.", "", "Indirect", "s.e.", "", "Total", "s.e.", "");
    for (Impact impact : impacts) {
      Stream<String> cells =
          Stream.of(impact.direct(), impact.indirect(), impact.total())
              .flatMap(
                  part ->
                      Stream.of(
                          significant(part.estimate()),
                          significant(part.stdError(), 3),
                          Page.stars(part.p())));
      table.add(Stream.concat(Stream.of(impact.name()), cells).toArray(String[]::new));
    }
    page.add(table.render());
  }

  private static Map<String, String> measures(Fit fit) {
    Map<String, String> measures = new LinkedHashMap<>();
    String byTrace =
        fit.sigma2Trace().isPresent()
            ? " (" + significant(fit.sigma2Trace().getAsDouble()) + " with the trace divisor)"
            : "";
    measures.put("Error variance", significant(fit.sigma2()) + byTrace);
    fit.phi()
        .ifPresent(
            phi ->
                measures.put(
                    "Random effects",
                    "variance "
                        + significant(phi * fit.sigma2())
                        + " (phi = "
                        + significant(phi)
                        + " times the error variance)"));
    measures.put("Pseudo R2", fixed(fit.pseudoR2(), 4));
    fit.logLikelihood()
        .ifPresent(
            value ->
                measures.put(
                    "Log-likelihood",
                    fixed(value, 3)
                        + " (AIC "
                        + fixed(fit.aic().orElseThrow(), 2)
                        + ", BIC "
                        + fixed(fit.bic().orElseThrow(), 2)
                        + ")"));
    return measures;
  }
}
