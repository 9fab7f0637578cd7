package dev.spillover.internal.report;

import static dev.spillover.internal.report.TextTable.fixed;
import static dev.spillover.internal.report.TextTable.probability;
import static dev.spillover.internal.report.TextTable.significant;

import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The summary that people read. */
public final class TextReport {
  private static final String LEGEND = "* p < 0.05   ** p < 0.01   *** p < 0.001\n";

  private TextReport() {}

  public static String of(Fit fit) {
    Page page = new Page();
    page.addFront(fit.title(), fit.details(), fit.warnings());
    page.add(coefficients(fit));
    if (!fit.impacts().isEmpty()) {
      page.add(impacts(fit));
    }
    page.add(Page.labelled(measures(fit)));
    page.addTests("Test", fit.tests());
    page.add(LEGEND);
    return page.toString();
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

  private static String impacts(Fit fit) {
    TextTable table =
        new TextTable(
            "Impact of", "Direct", "s.e.", "", "Indirect", "s.e.", "", "Total", "s.e.", "");
    for (Impact impact : fit.impacts()) {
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
    return table.render();
  }

  private static Map<String, String> measures(Fit fit) {
    Map<String, String> measures = new LinkedHashMap<>();
    String byTrace =
        fit.sigma2Trace().isPresent()
            ? " (" + significant(fit.sigma2Trace().getAsDouble()) + " with the trace divisor)"
            : "";
    measures.put("Error variance", significant(fit.sigma2()) + byTrace);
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
