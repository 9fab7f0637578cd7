package dev.spillover.internal.cli;

import dev.spillover.Effects;
import dev.spillover.SystemFit;
import dev.spillover.Table;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.formula.Responses;
import dev.spillover.internal.model.Fitter;
import dev.spillover.internal.read.Input;
import dev.spillover.internal.read.table.TableReader;
import dev.spillover.internal.report.Comparison;
import dev.spillover.internal.report.CsvReport;
import dev.spillover.internal.report.JsonReport;
import dev.spillover.internal.report.ShownFit;
import dev.spillover.internal.report.Style;
import dev.spillover.internal.report.Summary;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.write.Csv;
import dev.spillover.internal.write.OutputFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Estimates a model, or several. */
@Command(
    name = "fit",
    description = "Estimate a spatial regression.",
    footer = {
      "  spillover fit --data examples/columbus/columbus.csv --weights examples/columbus/columbus.gal \\",
      "      --id POLYID --formula 'CRIME ~ INC + HOVAL' --model sdm"
    })
final class FitCommand implements Runnable {
  @Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Mixin private InputOptions input = new InputOptions();
  @Mixin private ModelOptions options = new ModelOptions();
  @Mixin private StyleOptions styles = new StyleOptions();

  @Option(
      names = "--horizon",
      paramLabel = "N",
      order = 34,
      description = "With --dynamic: show the response to each regressor over so many periods.")
  private @Nullable Integer horizon;

  @Option(
      names = "--show-effects",
      order = 35,
      description = "Also report the estimated unit, period and absorbed effects.")
  private boolean showEffects;

  @Option(
      names = "--residuals",
      paramLabel = "FILE",
      order = 36,
      description = "Write each row's fitted value, residual and reduced-form prediction as CSV.")
  private @Nullable Path residuals;

  @Option(
      names = "--what-if",
      paramLabel = "FILE",
      order = 37,
      description =
          "A table of changed regressors, by id: report how each unit's outcome would change.")
  private @Nullable Path whatIf;

  @Override
  public void run() {
    check();
    Style style = styles.style(input.output);
    List<String> sources =
        Stream.concat(input.weights.stream(), Stream.ofNullable(options.errorWeights)).toList();
    try (Terminal terminal = new Terminal(Objects.requireNonNull(command).commandLine());
        Inputs inputs = new Inputs(input, sources, options.factorises(input))) {
      Optional<Responses> many =
          input.formulas.stream().flatMap(each -> Responses.in(each).stream()).findFirst();
      if (many.isPresent()) {
        FlagRule.MANY_RESPONSES.refuseIf(
            options.types().size() > 1
                || input.output.report != null
                || residuals != null
                || whatIf != null
                || showEffects);
        new ResponsesRun(many.get(), input, options, style).run(inputs, terminal);
        return;
      }
      List<Request> models =
          options.types().stream()
              .map(type -> options.request(type, input, input.formulas, terminal))
              .toList();
      models.forEach(model -> Fitter.check(model, input.weights.size(), false));
      inputs.checkOutputs(
          Stream.ofNullable(residuals).toList(),
          Stream.ofNullable(whatIf).flatMap(file -> Input.withParts(file).stream()).toList());
      inputs.use(
          models.get(0),
          () -> show(fit(models, style, inputs, terminal), models.size() > 1, terminal));
    }
  }

  private List<ShownFit> fit(List<Request> models, Style style, Inputs inputs, Terminal terminal) {
    Table table = inputs.table(models.get(0), terminal);
    List<SpatialWeights> weights = inputs.weights(table);
    models.forEach(model -> inputs.placeErrors(table, model));
    Optional<ColumnTable> changed =
        Optional.ofNullable(whatIf).map(file -> readChanges(file, ColumnTable.of(table)));
    ShownFit.Extras extras =
        new ShownFit.Extras(
            horizon == null ? OptionalInt.empty() : OptionalInt.of(horizon),
            showEffects,
            residuals != null,
            changed.map(Table.class::cast),
            inputs.map(table, models.get(0)),
            models.size() > 1,
            style);
    terminal.endReading();
    int count = input.weights.size();
    List<ShownFit> shown = new ArrayList<>();
    for (int i = 0; i < models.size(); i++) {
      Request model = models.get(i);
      model.errorWeights = options.takesErrorWeights(model.type) ? weights.get(count) : null;
      SystemFit fit = Fitter.fit(model, table, weights.subList(0, count));
      terminal.onStage("computing impacts");
      shown.addAll(ShownFit.of(fit.equations(), extras));
    }
    List<String> remarks =
        Message.texts(changed.map(TableReader::warningsOf).orElse(List.of()), Flags.WORDING);
    return remarks.isEmpty()
        ? shown
        : shown.stream().map(fit -> withWarnings(fit, remarks)).toList();
  }

  private ColumnTable readChanges(Path file, ColumnTable data) {
    List<String> columns = data.columnNames().stream().filter(data.columns()::containsKey).toList();
    return TableReader.readCompanion(file, input.table.request(columns, any -> false));
  }

  private static ShownFit withWarnings(ShownFit shown, List<String> more) {
    return new ShownFit(
        shown.fit(),
        shown.extras(),
        shown.impacts(),
        shown.changes(),
        shown.reducedForm(),
        shown.reducedFormR2(),
        Stream.concat(shown.warnings().stream(), more.stream()).toList());
  }

  private void check() {
    FlagRule.HORIZON.refuseIf(horizon != null && !input.dynamic);
    FlagRule.SHOW_EFFECTS.refuseIf(
        showEffects
            && input.absorb.isEmpty()
            && (input.time == null || input.effects == Effects.NONE));
    Limits.within("--horizon", Objects.requireNonNullElse(horizon, 0), 0, Limits.HORIZON);
  }

  private void show(List<ShownFit> shown, boolean models, Terminal terminal) {
    Map<String, Object> timings = Map.of("seconds", terminal.timings());
    terminal.onStage("writing");
    Comparison comparison = new Comparison(shown);
    String text =
        input.output.render(
            models ? comparison::write : page -> Summary.ofFits(page, shown),
            () ->
                models
                    ? JsonReport.ofModels(comparison, timings)
                    : JsonReport.ofFits(shown, timings),
            () -> CsvReport.ofFits(shown, models));
    if (residuals != null) {
      OutputFile.write(residuals, out -> Csv.write(ShownFit.byRow(shown, models), out));
    }
    terminal.warn(
        models ? comparison.warnings() : JsonReport.warningsOf(shown, ShownFit::warnings),
        input.output.format);
    terminal.print(text);
  }
}
