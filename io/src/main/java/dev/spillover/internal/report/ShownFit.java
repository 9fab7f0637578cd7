package dev.spillover.internal.report;

import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.Table;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.plot.DataPlots;
import dev.spillover.internal.plot.Figure;
import dev.spillover.internal.plot.MapJoin;
import dev.spillover.internal.plot.ModelPlots;
import dev.spillover.internal.plot.Response;
import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A fit with all that is computed on request. Where that cannot be afforded, a warning stands in.
 *
 * @param changes for each of the fit's rows, if regressors were changed
 * @param reducedFormR2 if it stands beside other models
 */
public record ShownFit(
    FittedModel fit,
    Extras extras,
    ShownImpacts impacts,
    Optional<double[]> changes,
    Optional<double[]> reducedForm,
    OptionalDouble reducedFormR2,
    List<String> warnings) {

  private static final int PLOTTED_HORIZON = 12;

  /** What is wanted besides the usual. */
  public record Extras(
      OptionalInt horizon,
      boolean effects,
      boolean reducedForm,
      Optional<Table> whatIf,
      Optional<MapJoin> map,
      boolean sideBySide,
      Style style) {
    public static Extras none(boolean sideBySide, Style style) {
      return new Extras(
          OptionalInt.empty(), false, false, Optional.empty(), Optional.empty(), sideBySide, style);
    }
  }

  public static List<ShownFit> of(List<Fit> equations, Extras extras) {
    return equations.stream().map(fit -> of(FittedModel.of(fit), extras)).toList();
  }

  private static ShownFit of(FittedModel fit, Extras extras) {
    Attempts attempts = new Attempts(fit);
    ShownImpacts impacts = ShownImpacts.of(fit, extras.horizon, attempts);
    Optional<double[]> reducedForm =
        extras.reducedForm
            ? attempts.at("the reduced form is", fit::reducedForm)
            : Optional.empty();
    OptionalDouble reducedFormR2 =
        extras.sideBySide && !fit.specification().sample().streamed()
            ? OptionalDouble.of(
                attempts.at("the reduced form is", fit::reducedFormR2).orElse(Double.NaN))
            : OptionalDouble.empty();
    return new ShownFit(
        fit,
        extras,
        impacts,
        extras.whatIf.map(fit::whatIf),
        reducedForm,
        reducedFormR2,
        attempts.warnings());
  }

  Style style() {
    return extras.style;
  }

  /** Those that were asked for, or else a dynamic model's totals over a usual horizon. */
  private Stream<Response> plottedResponses() {
    if (extras.horizon.isPresent() || !fit.specification().form().dynamic()) {
      return impacts.responsesForPeople().stream();
    }
    return impacts.forPeople().stream()
        .map(Impact::name)
        .filter(impacts::changesAlone)
        .map(term -> new Response(fit.response(term, PLOTTED_HORIZON), List.of()));
  }

  List<Figure> figures() {
    List<Supplier<List<Figure>>> plots =
        List.of(
            () -> DataPlots.of(fit, extras.map),
            () ->
                new ModelPlots(fit, style().level())
                    .figures(impacts.forPeople(), plottedResponses()));
    try (Workers workers = new Workers(fit.specification().execution().threads())) {
      return workers
          .map(
              plots.size(),
              (index, team) ->
                  Figure.attempt(plots.get(index), fit.specification().execution().wording()))
          .stream()
          .flatMap(List::stream)
          .toList();
    }
  }

  /** Its numbers for each row, under their headings. */
  private Stream<Column> byRow(String prefix) {
    Stream<Column> always =
        Stream.of(
            Column.of(prefix + "fitted", fit.fittedValues()),
            Column.of(prefix + "residual", fit.residuals()),
            Column.of(
                prefix + "reducedForm",
                reducedForm.orElseGet(() -> Vectors.filled(fit.rows().length, Double.NaN))));
    return Stream.concat(
        always, changes.stream().map(values -> Column.of(prefix + "change", values)));
  }

  /**
   * The ids and periods, and then those numbers for each equation or model. One that did not fit a
   * row leaves it empty.
   */
  public static List<Column> byRow(List<ShownFit> fits, boolean models) {
    int[] rows =
        fits.stream()
            .flatMapToInt(each -> Arrays.stream(each.fit.rows()))
            .sorted()
            .distinct()
            .toArray();
    List<Column> columns = new ArrayList<>(fits.get(0).fit.keys(rows));
    for (ShownFit each : fits) {
      String name = models ? Words.option(each.fit.modelType()) : each.fit.responseName();
      int[] own = each.fit.rows();
      each.byRow(fits.size() == 1 ? "" : name + ".")
          .forEach(column -> columns.add(widened(column, own, rows)));
    }
    return columns;
  }

  private static Column widened(Column column, int[] own, int[] rows) {
    return own.length == rows.length
        ? column
        : Column.of(
            column.name(),
            Arrays.stream(rows)
                .map(row -> Arrays.binarySearch(own, row))
                .mapToDouble(at -> at < 0 ? Double.NaN : column.numbers()[at])
                .toArray());
  }
}
