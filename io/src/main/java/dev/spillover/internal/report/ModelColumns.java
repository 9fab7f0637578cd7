package dev.spillover.internal.report;

import static dev.spillover.internal.report.Digits.fixed;
import static dev.spillover.internal.report.Digits.significant;

import dev.spillover.Estimate;
import dev.spillover.Impact;
import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.specification.ModelForm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The table with a column for each model or equation, as a paper shows it. */
final class ModelColumns {
  private final Page page;
  private final List<String> headings;
  private final List<ShownFit> columns;
  private final Style style;
  private final Grid table;

  private ModelColumns(Page page, List<String> headings, List<ShownFit> columns) {
    this.page = page;
    this.headings = headings;
    this.columns = columns;
    style = columns.get(0).style();
    table =
        new Grid(
            Stream.concat(
                    Stream.of(""), headings.stream().flatMap(heading -> Stream.of(heading, "")))
                .toArray(String[]::new));
  }

  static void write(Page page, List<String> headings, List<ShownFit> columns) {
    ModelColumns all = new ModelColumns(page, headings, columns);
    all.addEstimates("", shown -> shown.fit().coefficients());
    all.addImpacts(", ", shown -> shown.impacts().forPeople());
    all.addImpacts(", long-run ", shown -> shown.impacts().longRunForPeople());
    all.addMeasures();
    page.table(all.table);
    page.paragraph(all.notes());
  }

  private void addImpacts(String kind, Function<ShownFit, List<Impact>> impacts) {
    addEstimates(
        kind + "direct", impacts.andThen(all -> all.stream().map(Impact::direct).toList()));
    addEstimates(
        kind + "indirect", impacts.andThen(all -> all.stream().map(Impact::indirect).toList()));
    addEstimates(kind + "total", impacts.andThen(all -> all.stream().map(Impact::total).toList()));
  }

  /** Rows for each name that any column has. The spatial and dynamic coefficients come last. */
  private void addEstimates(String suffix, Function<ShownFit, List<Estimate>> estimates) {
    List<List<Estimate>> all = columns.stream().map(estimates).toList();
    for (String name :
        all.stream()
            .flatMap(List::stream)
            .map(Estimate::name)
            .distinct()
            .sorted(Comparator.comparing(ModelForm::isReserved))
            .toList()) {
      List<Optional<Estimate>> found =
          all.stream()
              .map(own -> own.stream().filter(each -> each.name().equals(name)).findFirst())
              .toList();
      addRow(
          page.term(name) + suffix,
          found,
          each -> List.of(significant(each.estimate(), 4), style.stars(each.p())));
      addRow("", found, each -> List.of("(" + significant(each.stdError(), 3) + ")", ""));
      if (style.chosenLevel().isPresent()) {
        addRow("", found, each -> List.of(style.bracketedInterval(each), ""));
      }
    }
  }

  private void addMeasures() {
    String r2 = page.isForPaper() ? "R²" : "R2";
    addMeasure(
        "Observations",
        shown -> OptionalDouble.of((double) shown.fit().observations()),
        value -> fixed(value, 0));
    addMeasure(
        "Error variance", shown -> OptionalDouble.of(shown.fit().sigma2()), Digits::significant);
    addMeasure(page.isForPaper() ? "φ" : "phi", shown -> shown.fit().phi(), Digits::significant);
    DoubleFunction<String> share = value -> fixed(value, 4);
    if (columns.get(0).extras().sideBySide()) {
      addMeasure("Reduced-form " + r2, ShownFit::reducedFormR2, share);
    } else if (columns.get(0).fit().r2().isPresent()) {
      addMeasure(r2, shown -> shown.fit().r2(), share);
      addMeasure("Adjusted " + r2, shown -> shown.fit().adjustedR2(), share);
      addMeasure("Within " + r2, shown -> shown.fit().withinR2(), share);
    } else {
      addMeasure("Pseudo " + r2, shown -> OptionalDouble.of(shown.fit().pseudoR2()), share);
    }
    addMeasure("Log-likelihood", shown -> shown.fit().logLikelihood(), value -> fixed(value, 3));
    addMeasure("AIC", shown -> shown.fit().aic(), value -> fixed(value, 2));
    addMeasure("BIC", shown -> shown.fit().bic(), value -> fixed(value, 2));
  }

  private void addMeasure(
      String label, Function<ShownFit, OptionalDouble> measure, DoubleFunction<String> digits) {
    List<Optional<Double>> found =
        columns.stream().map(shown -> measure.apply(shown).stream().boxed().findFirst()).toList();
    if (found.stream().anyMatch(Optional::isPresent)) {
      addRow(label, found, value -> List.of(digits.apply(value), ""));
    }
  }

  private <T> void addRow(
      String label, List<Optional<T>> found, Function<T, List<String>> numberAndMark) {
    table.add(
        Stream.concat(
                Stream.of(label),
                found.stream()
                    .flatMap(each -> each.map(numberAndMark).orElse(List.of("", "")).stream()))
            .toArray(String[]::new));
  }

  private String notes() {
    List<String> notes = new ArrayList<>();
    notes.add(
        "Standard errors are in parentheses"
            + (style.chosenLevel().isPresent()
                ? ", and " + style.percent() + " confidence intervals in brackets."
                : "."));
    ShownImpacts.noteOnAverages(page, columns).ifPresent(notes::add);
    if (page.isForPaper()) {
      note("Response", fit -> page.term(fit.responseName())).ifPresent(notes::add);
      note("Estimator", FittedModel::method).ifPresent(notes::add);
      for (String detail : List.of("Effects", "Standard errors")) {
        note(detail, fit -> page.termsIn(fit.details().getOrDefault(detail, "")))
            .ifPresent(notes::add);
      }
    }
    List<FittedModel> withCriteria =
        columns.stream().map(ShownFit::fit).filter(fit -> fit.aic().isPresent()).toList();
    if (withCriteria.stream().map(FittedModel::observations).distinct().count() > 1) {
      notes.add("These columns differ in their rows, so AIC and BIC cannot compare them.");
    } else if (withCriteria.stream()
            .map(fit -> fit.specification().effects().kind())
            .distinct()
            .count()
        > 1) {
      notes.add("These columns differ in their effects, so AIC and BIC cannot compare them.");
    } else if (!page.isForPaper()) {
      withCriteria.stream().findFirst().flatMap(Measures::limitOfCriteria).ifPresent(notes::add);
    }
    return String.join(" ", notes) + "   " + style.legend();
  }

  /** Where the columns differ, each text is followed by those that it is true of. */
  private Optional<String> note(String subject, Function<FittedModel, String> text) {
    Map<String, List<String>> holders = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      holders
          .computeIfAbsent(text.apply(columns.get(i).fit()), any -> new ArrayList<>())
          .add(headings.get(i));
    }
    String said =
        holders.entrySet().stream()
            .filter(each -> !each.getKey().isEmpty())
            .map(
                each ->
                    each.getKey()
                        + (holders.size() == 1 || each.getValue().equals(List.of(each.getKey()))
                            ? ""
                            : " for " + String.join(", ", each.getValue())))
            .collect(Collectors.joining("; "));
    return said.isEmpty() ? Optional.empty() : Optional.of(subject + ": " + said + ".");
  }
}
