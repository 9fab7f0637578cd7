package dev.spillover.internal.report;

import dev.spillover.Diagnostics;
import dev.spillover.Estimate;
import dev.spillover.Impact;
import dev.spillover.Interval;
import dev.spillover.TestResult;
import dev.spillover.internal.plot.RowLabels;
import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.write.Csv;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Results as one long table, with a row for each number and all its digits. */
public final class CsvReport {
  private final StringBuilder text = new StringBuilder();
  private final Style style;
  private String model = "";
  private int equation;

  private CsvReport(Style style) {
    this.style = style;
    addLine(
        Stream.of("model", "equation", "kind", "name", "estimate", "stdError", "z", "p", "df"),
        "lower",
        "upper");
  }

  /** The fits are several models if {@code models}, and otherwise the equations of one. */
  public static String ofFits(List<ShownFit> fits, boolean models) {
    CsvReport report = new CsvReport(fits.isEmpty() ? Style.USUAL : fits.get(0).style());
    for (ShownFit shown : fits) {
      report.model = Words.option(shown.fit().modelType());
      report.equation = models ? 1 : report.equation + 1;
      report.addFit(shown);
    }
    return report.text.toString();
  }

  public static String ofDiagnostics(List<Diagnostics> equations) {
    CsvReport report = new CsvReport(Style.USUAL);
    for (Diagnostics found : equations) {
      report.equation++;
      found.tests().forEach(report::addTest);
      found.varianceInflation().forEach((name, factor) -> report.addValue("vif", name, factor));
    }
    return report.text.toString();
  }

  private void addFit(ShownFit shown) {
    FittedModel fit = shown.fit();
    fit.coefficients().forEach(estimate -> addEstimate("coefficient", estimate));
    shown
        .impacts()
        .ofTerms()
        .forEach(impact -> JsonReport.parts(impact).forEach(this::addEstimate));
    shown.impacts().averages().forEach(this::addAverage);
    shown.impacts().responses().forEach(response -> response.paths().forEach(this::addPath));
    JsonReport.measures(shown).forEach((name, value) -> addValue("measure", name, value));
    addValue("measure", "observations", (double) fit.observations());
    fit.tests().forEach(this::addTest);
    if (shown.extras().effects()) {
      fit.periodEffects().forEach((name, effect) -> addValue("periodEffect", name, effect));
      fit.unitEffects().forEach((name, effect) -> addValue("unitEffect", name, effect));
      fit.absorbedEffects()
          .forEach(
              (set, levels) ->
                  levels.forEach(
                      (level, effect) -> addValue("absorbedEffect", set + "=" + level, effect)));
    }
    shown
        .changes()
        .ifPresent(
            changes -> {
              IntFunction<String> label = RowLabels.of(fit);
              IntStream.range(0, changes.length)
                  .forEach(row -> addValue("change", label.apply(row), changes[row]));
            });
  }

  private void addAverage(Impact average) {
    JsonReport.parts(average).forEach((part, estimate) -> addEstimate(ofAverage(part), estimate));
  }

  static String ofAverage(String part) {
    return "average" + Character.toUpperCase(part.charAt(0)) + part.substring(1);
  }

  private void addPath(String part, List<Estimate> path) {
    String kind = part.equals("total") ? "response" : part + "Response";
    IntStream.range(0, path.size()).forEach(period -> addEstimate(kind + period, path.get(period)));
  }

  private void addEstimate(String kind, Estimate estimate) {
    Interval confidence = style.interval(estimate);
    addLine(
        Stream.of(
            model,
            equation,
            kind,
            estimate.name(),
            estimate.estimate(),
            estimate.stdError(),
            estimate.z(),
            estimate.p(),
            cell(estimate.df())),
        confidence.lower(),
        confidence.upper());
  }

  private void addValue(String kind, String name, double value) {
    add(kind, name, value, "", "", "", "");
  }

  private void addTest(TestResult test) {
    add("test", test.name(), test.statistic(), "", "", test.p(), cell(test.df()));
  }

  private static String cell(OptionalInt df) {
    return df.isPresent() ? Integer.toString(df.getAsInt()) : "";
  }

  private void add(Object... cells) {
    addLine(Stream.concat(Stream.of(model, equation), Stream.of(cells)), "", "");
  }

  /** The interval's columns are there only on request, since programs may count the columns. */
  private void addLine(Stream<Object> cells, Object lower, Object upper) {
    text.append(
        Csv.line(
            Stream.concat(
                    cells,
                    style.chosenLevel().isPresent() ? Stream.of(lower, upper) : Stream.empty())
                .toList()));
  }
}
