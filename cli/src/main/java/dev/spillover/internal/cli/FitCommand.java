package dev.spillover.internal.cli;

import dev.spillover.Estimator;
import dev.spillover.Fit;
import dev.spillover.LogDetMethod;
import dev.spillover.Model;
import dev.spillover.ModelType;
import dev.spillover.ProgressListener;
import dev.spillover.SpilloverException;
import dev.spillover.Table;
import dev.spillover.Weights;
import dev.spillover.internal.report.JsonReport;
import dev.spillover.internal.report.ShownFit;
import dev.spillover.internal.report.TextReport;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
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
      description = "ml (default; least squares for ols and slx), 2sls or gmm.")
  private String method = "ml";

  @Option(names = "--robust", order = 7, description = "Stay valid under heteroskedasticity.")
  private boolean robust;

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
  private @Nullable Path errorWeights;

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

  @Override
  public void run() {
    List<Path> files =
        Stream.concat(input.weights.stream(), Stream.ofNullable(errorWeights)).toList();
    try (Terminal terminal = new Terminal(Objects.requireNonNull(command).commandLine())) {
      Model model = model(terminal);
      try (Inputs inputs = new Inputs(input, files, factorises())) {
        Table table = inputs.table(model.columns());
        List<SpatialWeights> weights = inputs.weights();
        terminal.endReading();
        int count = input.weights.size();
        Fit fit =
            (errorWeights == null ? model : model.errorWeights(weights.get(count)))
                .fit(table, weights.subList(0, count).toArray(new Weights[0]));
        terminal.onStage("computing impacts");
        ShownFit shown = ShownFit.of(fit);
        String report =
            input.format == Format.JSON
                ? JsonReport.of(shown, terminal.timings())
                : TextReport.of(shown);
        terminal.print(report, input.format, shown.warnings());
      }
    }
  }

  private Model model(ProgressListener progress) {
    Estimator estimator =
        switch (method.toLowerCase(Locale.ROOT)) {
          case "ml" -> Estimator.ML;
          case "2sls" -> Estimator.TWO_SLS;
          case "gmm" -> Estimator.GMM;
          default ->
              throw new SpilloverException(
                  "--method must be ml, 2sls or gmm, not " + Words.quote(method));
        };
    Model model =
        input
            .model(type, progress)
            .estimator(estimator)
            .logDeterminant(logDet)
            .endogenous(endogenous.toArray(new String[0]))
            .instruments(instruments.toArray(new String[0]));
    model = instrumentOrder == null ? model : model.instrumentOrder(instrumentOrder);
    model = durbin.isEmpty() ? model : model.durbin(durbin.toArray(new String[0]));
    return robust ? model.robust() : model;
  }

  private boolean factorises() {
    boolean error = type == ModelType.SEM || type == ModelType.SDEM;
    return type != ModelType.OLS
        && type != ModelType.SLX
        && (!error || method.equalsIgnoreCase("ml"))
        && input.weights.size() == 1
        && logDet != LogDetMethod.CHEBYSHEV
        && logDet != LogDetMethod.MC;
  }
}
