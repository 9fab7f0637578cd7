package dev.spillover.internal.cli;

import dev.spillover.Fit;
import dev.spillover.LogDetMethod;
import dev.spillover.Model;
import dev.spillover.ModelType;
import dev.spillover.ProgressListener;
import dev.spillover.SpilloverException;
import dev.spillover.Table;
import dev.spillover.Weights;
import dev.spillover.internal.report.JsonReport;
import dev.spillover.internal.report.TextReport;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
      description = "ml (default), which for ols and slx is least squares.")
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
        double read = terminal.seconds();
        int count = input.weights.size();
        Fit fit =
            (errorWeights == null ? model : model.errorWeights(weights.get(count)))
                .fit(table, weights.subList(0, count).toArray(new Weights[0]));
        terminal.onStage("computing impacts");
        fit.impacts();
        Map<String, Double> seconds = new LinkedHashMap<>();
        seconds.put("read", read);
        seconds.put("fit", terminal.seconds() - read);
        terminal.print(
            input.format == Format.JSON ? JsonReport.of(fit, seconds) : TextReport.of(fit),
            input.format,
            fit.warnings());
      }
    }
  }

  private Model model(ProgressListener progress) {
    if (!method.equalsIgnoreCase("ml")) {
      throw new SpilloverException("--method must be ml, not " + Words.quote(method));
    }
    Model model = input.model(type, progress).logDeterminant(logDet);
    model = durbin.isEmpty() ? model : model.durbin(durbin.toArray(new String[0]));
    return robust ? model.robust() : model;
  }

  private boolean factorises() {
    return type != ModelType.OLS
        && type != ModelType.SLX
        && logDet != LogDetMethod.CHEBYSHEV
        && logDet != LogDetMethod.MC;
  }
}
