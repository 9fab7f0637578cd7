package dev.spillover.internal.cli;

import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.LogDetMethod;
import dev.spillover.Model;
import dev.spillover.ModelType;
import dev.spillover.ProgressListener;
import dev.spillover.SpilloverException;
import dev.spillover.SystemFit;
import dev.spillover.Transform;
import dev.spillover.Weights;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.report.JsonReport;
import dev.spillover.internal.report.ShownFit;
import dev.spillover.internal.report.Summary;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Estimates a model. */
@Command(
    name = "fit",
    description = "Estimate a spatial regression.",
    footer = {
      "  spillover fit --data examples/columbus/columbus.csv --weights examples/columbus/columbus.gal \\",
      "      --id POLYID --formula 'CRIME ~ INC + HOVAL' --model sdm"
    })
final class FitCommand implements Runnable {
  /** A comma that is not inside backticks. */
  private static final String LIST = ",(?=([^`]*`[^`]*`)*[^`]*$)";

  @Spec private CommandLine.Model.@Nullable CommandSpec command;
  @Mixin private InputOptions input = new InputOptions();

  @Option(
      names = "--model",
      paramLabel = "NAME",
      order = 5,
      description = "sar (default), ols, slx, sdm, sem, sdem or sac.")
  private ModelType type = ModelType.SAR;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 6,
      description =
          "ml (default; least squares for ols and slx), 2sls, gmm (default with --dynamic) or 3sls.")
  private @Nullable String method;

  @Option(
      names = "--durbin",
      split = LIST,
      splitSynopsisLabel = ",",
      paramLabel = "TERM",
      order = 8,
      description = "Lag only these terms, in slx, sdm and sdem.")
  private List<String> durbin = new ArrayList<>();

  @Option(
      names = "--error-weights",
      paramLabel = "FILE",
      order = 9,
      description = "Other weights for the errors of sac and sdem.")
  private @Nullable String errorWeights;

  @Option(
      names = "--endogenous",
      split = LIST,
      splitSynopsisLabel = ",",
      paramLabel = "TERM",
      order = 10,
      description = "Terms that are correlated with the errors.")
  private List<String> endogenous = new ArrayList<>();

  @Option(
      names = "--instruments",
      split = LIST,
      splitSynopsisLabel = ",",
      paramLabel = "TERM",
      order = 11,
      description = "Instruments from outside the model.")
  private List<String> instruments = new ArrayList<>();

  @Option(
      names = "--instrument-order",
      paramLabel = "N",
      order = 12,
      description = "The highest lag used as an instrument. Default: 2.")
  private @Nullable Integer instrumentOrder;

  @Option(
      names = "--logdet",
      paramLabel = "NAME",
      order = 15,
      description = "Exact: auto (default), eigen, cholesky or lu. Approximate: chebyshev or mc.")
  private LogDetMethod logDet = LogDetMethod.AUTO;

  @Option(
      names = "--transform",
      paramLabel = "NAME",
      order = 19,
      description = "Removes unit effects: fod (default) or within.")
  private @Nullable Transform transform;

  @Option(
      names = "--omit",
      split = ",",
      paramLabel = "NAME",
      order = 19,
      description = "Hold these lags at zero, such as eta or rho2.")
  private List<String> omit = new ArrayList<>();

  @Option(
      names = "--horizon",
      paramLabel = "N",
      order = 19,
      description = "With --dynamic: show the response to each regressor over so many periods.")
  private @Nullable Integer horizon;

  @Option(
      names = "--correction",
      paramLabel = "NAME",
      order = 19,
      description = "For fixed effects by ml: lee-yu (default) or none.")
  private @Nullable String correction;

  @Option(
      names = "--show-effects",
      order = 19,
      description = "Also report a panel's estimated unit and period effects.")
  private boolean showEffects;

  @Override
  public void run() {
    List<String> files =
        Stream.concat(input.weights.stream(), Stream.ofNullable(errorWeights)).toList();
    try (Terminal terminal = new Terminal(Objects.requireNonNull(command).commandLine())) {
      Model model = model(terminal);
      try (Inputs inputs = new Inputs(input, files, factorises())) {
        ColumnTable table = inputs.table(model.columns());
        List<SpatialWeights> weights = inputs.weights(table);
        terminal.endReading();
        int count = input.weights.size();
        SystemFit fit =
            (errorWeights == null ? model : model.errorWeights(weights.get(count)))
                .fitSystem(table, weights.subList(0, count).toArray(new Weights[0]));
        terminal.onStage("computing impacts");
        List<ShownFit> shown =
            fit.equations().stream()
                .map(
                    each ->
                        ShownFit.of(
                            each,
                            horizon == null ? OptionalInt.empty() : OptionalInt.of(horizon),
                            showEffects))
                .toList();
        terminal.warn(JsonReport.warningsOf(shown, ShownFit::warnings), input.output.format);
        terminal.print(
            input.output.render(
                page -> Summary.ofFits(page, shown),
                () -> JsonReport.ofFits(shown, Map.of("seconds", terminal.timings())),
                () -> ""));
      }
    }
  }

  private Model model(ProgressListener progress) {
    if (horizon != null && !input.dynamic) {
      throw new SpilloverException("cannot use --horizon without --dynamic; leave it out");
    }
    if (showEffects && (input.time == null || input.effects == Effects.NONE)) {
      throw new SpilloverException(
          "cannot use --show-effects without a panel that has effects; leave it out");
    }
    Limits.within("--horizon", Objects.requireNonNullElse(horizon, 0), 0, Limits.HORIZON);
    Model model =
        input
            .model(type, progress)
            .omit(omit.toArray(new String[0]))
            .logDeterminant(logDet)
            .endogenous(endogenous.toArray(new String[0]))
            .instruments(instruments.toArray(new String[0]));
    model = instrumentOrder == null ? model : model.instrumentOrder(instrumentOrder);
    model = durbin.isEmpty() ? model : model.durbin(durbin.toArray(new String[0]));
    model = transform == null ? model : model.transform(transform);
    model =
        correction == null
            ? model
            : model.correction(Words.choice("--correction", correction, Correction.values()));
    return method == null
        ? model
        : model.estimator(Words.choice("--method", method, Estimator.values()));
  }

  private boolean factorises() {
    boolean error = type == ModelType.SEM || type == ModelType.SDEM;
    return type != ModelType.OLS
        && type != ModelType.SLX
        && (!error || !"gmm".equalsIgnoreCase(method))
        && input.hasOneW()
        && (input.time == null
            || "ml"
                .equalsIgnoreCase(Objects.requireNonNullElse(method, input.dynamic ? "gmm" : "ml")))
        && logDet != LogDetMethod.CHEBYSHEV
        && logDet != LogDetMethod.MC;
  }
}
