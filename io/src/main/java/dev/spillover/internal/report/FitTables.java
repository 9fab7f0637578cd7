package dev.spillover.internal.report;

import static dev.spillover.internal.report.Digits.fixed;
import static dev.spillover.internal.report.Digits.probability;
import static dev.spillover.internal.report.Digits.significant;

import dev.spillover.Estimate;
import dev.spillover.Impact;
import dev.spillover.Interval;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.plot.Response;
import dev.spillover.internal.plot.RowLabels;
import dev.spillover.internal.text.Words;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tables of one fit.
 *
 * @param where follows a heading, to tell this fit from others on the page
 */
record FitTables(Page page, ShownFit shown, String where) {
  private static final int LARGEST_CHANGES = 10;
  private static final List<String> PARTS = List.of("Direct", "Indirect", "Total");

  private record Row(String label, List<Estimate> parts) {}

  void addCoefficients() {
    Style style = shown.style();
    List<Estimate> all = shown.fit().coefficients();
    Grid table =
        new Grid(
            "Coefficient",
            "Estimate",
            "Std. error",
            all.get(0).df().isPresent() ? "t" : "z",
            "p",
            "",
            "Lower " + style.percent(),
            "Upper " + style.percent());
    for (Estimate estimate : all) {
      Interval interval = style.interval(estimate);
      table.add(
          estimate.name(),
          significant(estimate.estimate()),
          significant(estimate.stdError()),
          fixed(estimate.z(), 2),
          probability(estimate.p()),
          style.stars(estimate.p()),
          significant(interval.lower(), 4),
          significant(interval.upper(), 4));
    }
    page.table(table);
  }

  void addImpacts() {
    addImpacts(
        shown.fit().specification().form().dynamic() ? "Short-run impact of" : "Impact of",
        shown.impacts().forPeople());
    addImpacts("Long-run impact of", shown.impacts().longRunForPeople());
    ShownImpacts.noteOnAverages(page, List.of(shown)).ifPresent(page::paragraph);
  }

  private void addImpacts(String heading, List<Impact> impacts) {
    List<Row> rows =
        impacts.stream()
            .map(
                each -> new Row(each.name(), List.of(each.direct(), each.indirect(), each.total())))
            .toList();
    addEstimates(heading, PARTS, rows);
    addIntervals(PARTS, rows);
  }

  private void addEstimates(String heading, List<String> parts, List<Row> rows) {
    Grid table =
        new Grid(line(heading, parts.stream().flatMap(part -> cells(page, part, "s.e.", ""))));
    for (Row row : rows) {
      table.add(
          line(
              row.label,
              row.parts.stream()
                  .flatMap(
                      part ->
                          cells(
                              page,
                              significant(part.estimate()),
                              significant(part.stdError(), 3),
                              shown.style().stars(part.p())))));
    }
    page.table(table);
  }

  static Stream<String> cells(Page page, String estimate, String error, String stars) {
    return page.isForPaper()
        ? Stream.of(estimate, stars, error)
        : Stream.of(estimate, error, stars);
  }

  private void addIntervals(List<String> parts, List<Row> rows) {
    Grid table = new Grid(line(shown.style().percent() + " interval", parts.stream()));
    rows.forEach(
        row ->
            table.add(line(row.label, row.parts.stream().map(shown.style()::bracketedInterval))));
    page.table(table);
  }

  private static String[] line(String label, Stream<String> cells) {
    return Stream.concat(Stream.of(label), cells).toArray(String[]::new);
  }

  /** What was asked for by flag. */
  void addExtras() {
    shown.impacts().responsesForPeople().forEach(this::addResponse);
    if (shown.extras().effects()) {
      addEffects("Period", shown.fit().periodEffects());
      addEffects("Unit", shown.fit().unitEffects());
      shown.fit().absorbedEffects().forEach((set, levels) -> addEffects(page.term(set), levels));
    }
    shown.changes().ifPresent(this::addChanges);
  }

  private void addResponse(Response response) {
    Collection<List<Estimate>> paths = response.paths().values();
    List<String> parts = response.split().isEmpty() ? List.of("Total") : PARTS;
    List<Row> rows =
        IntStream.range(0, response.total().size())
            .mapToObj(
                period ->
                    new Row(
                        "after " + Words.count(period, "period"),
                        paths.stream().map(path -> path.get(period)).toList()))
            .toList();
    addEstimates("Response to " + page.term(response.name()) + where, parts, rows);
    if (shown.style().chosenLevel().isPresent()) {
      addIntervals(parts, rows);
    }
  }

  private void addEffects(String heading, Map<String, Double> effects) {
    Grid table = new Grid(heading + where, "Effect");
    effects.forEach((name, effect) -> table.add(name, significant(effect)));
    page.table(table);
  }

  private void addChanges(double[] changes) {
    IntFunction<String> label = RowLabels.of(shown.fit());
    Grid table = new Grid("What if" + where, "Change in " + page.term(shown.fit().responseName()));
    table.add("mean of all", significant(Vectors.mean(changes)));
    table.add("sum of all", significant(Vectors.sum(changes)));
    IntStream.range(0, changes.length)
        .filter(row -> changes[row] != 0)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> -Math.abs(changes[row])))
        .limit(LARGEST_CHANGES)
        .forEach(row -> table.add("unit " + label.apply(row), significant(changes[row])));
    page.table(table);
    page.paragraph(
        "These are the largest changes, spillovers included."
            + (page.isForPaper() ? "" : " --residuals writes all of them."));
  }
}
