package dev.spillover.internal.cli;

import dev.spillover.Absence;
import dev.spillover.Effects;
import dev.spillover.Normalization;
import dev.spillover.Simulation;
import dev.spillover.SpilloverException;
import dev.spillover.Weights;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.read.weights.PeriodFiles;
import dev.spillover.internal.read.weights.WeightsReader;
import dev.spillover.internal.simulate.Recipe;
import dev.spillover.internal.study.Layout;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.write.Csv;
import dev.spillover.internal.write.OutputFile;
import dev.spillover.internal.write.WeightsWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Draws one data set. */
@Command(
    name = "simulate",
    description = "Draw a data set from a spatial model, for fit to read.",
    footer = {
      "  spillover simulate --weights rook --units 400 --equation 'y: x=1, rho=0.5' \\",
      "      --out drawn.csv --out-weights drawn.gal"
    })
final class SimulateCommand implements Runnable {
  @Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Option(
      names = "--equation",
      required = true,
      paramLabel = "TEXT",
      description =
          "The true coefficients, such as 'y: intercept=2, x=1, W.x=0.5, rho=0.4, tau=0.2'. Repeat it for a system.")
  private List<String> equations = new ArrayList<>();

  @Option(
      names = "--weights",
      required = true,
      paramLabel = "SOURCE",
      description = "A file, " + Layout.NAMES + ". Repeat it for several lags.")
  private List<String> weights = new ArrayList<>();

  @Option(
      names = "--error-weights",
      paramLabel = "SOURCE",
      description = "Other weights for lambda.")
  private @Nullable String errorWeights;

  @Option(names = "--units", paramLabel = "N", description = "For weights that are not a file.")
  private @Nullable Integer units;

  @Option(
      names = "--normalize",
      paramLabel = "NAME",
      description = "row (default), none, spectral, global or variance.")
  private Normalization normalization = Normalization.ROW;

  @Option(
      names = "--periods",
      paramLabel = "T",
      description = "Draw a panel. A dynamic one also has a period 0.")
  private @Nullable Integer periods;

  @Option(
      names = "--effects",
      paramLabel = "NAME",
      description = "unit (default), time, both, random or none.")
  private @Nullable Effects effects;

  @Option(
      names = "--burn-in",
      paramLabel = "N",
      description = "Periods run before period 0. Default: 40.")
  private @Nullable Integer burnIn;

  @Option(
      names = "--regressors",
      paramLabel = "LAW",
      description = "normal (default), uniform or skewed; or such as 'uniform(20, 50)'.")
  private String regressors = "normal";

  @Option(
      names = "--errors",
      paramLabel = "LAW",
      description = "The same, or heteroskedastic or by-neighbours.")
  private String errors = "normal";

  @Option(
      names = "--effect-draws",
      paramLabel = "LAW",
      description = "The law of the effects. Default: normal.")
  private @Nullable String effectDraws;

  @Option(
      names = "--effect-dependence",
      paramLabel = "R",
      description = "Makes neighbours' effects alike, as rho does responses. Default: 0.")
  private double effectDependence;

  @Option(
      names = "--error-correlation",
      paramLabel = "R",
      description = "Between the equations. Default: 0.")
  private double errorCorrelation;

  @Option(
      names = "--serial-correlation",
      paramLabel = "R",
      description = "The AR(1) coefficient of a panel's errors and regressors. Default: 0.")
  private double serialCorrelation;

  @Option(
      names = "--clusters",
      paramLabel = "N",
      description = "So many runs of units share shocks. The column cluster names them.")
  private @Nullable Integer clusters;

  @Option(
      names = "--cluster-correlation",
      paramLabel = "R",
      description = "Within a cluster, of the errors and of each regressor. Default: 0.5.")
  private @Nullable Double clusterCorrelation;

  @Option(
      names = "--absent-share",
      paramLabel = "P",
      description = "Each row is absent with this probability.")
  private @Nullable Double absentShare;

  @Option(
      names = "--absent",
      paramLabel = "NAME",
      description =
          "unobserved (default): such units still act on their neighbours; or gone: they do not.")
  private @Nullable Absence absent;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The CSV file. Default: standard output.")
  private @Nullable Path out;

  @Option(
      names = "--out-weights",
      paramLabel = "FILE",
      description =
          "Writes the weights, not normalised: one file for each, the error weights last.")
  private List<Path> outWeights = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
  private long seed = Calls.DEFAULT_SEED;

  @Mixin private Threads threads = new Threads();

  @Override
  public void run() {
    CommandLine commandLine = Objects.requireNonNull(command).commandLine();
    Simulation simulation = simulation();
    List<String> sources =
        Stream.concat(weights.stream(), Stream.ofNullable(errorWeights)).toList();
    check(sources);
    try (Terminal terminal = new Terminal(commandLine)) {
      terminal.onStage("building the weights");
      List<SpatialWeights> raw =
          IntStream.range(0, sources.size())
              .mapToObj(index -> open(sources.get(index), index))
              .toList();
      IntStream.range(0, outWeights.size())
          .forEach(index -> WeightsWriter.check(raw.get(index), outWeights.get(index)));
      Weights[] scaled =
          raw.stream().map(each -> each.normalized(normalization)).toArray(Weights[]::new);
      terminal.onStage("drawing");
      ColumnTable table =
          ColumnTable.of(
              (errorWeights == null ? simulation : simulation.errorWeights(scaled[weights.size()]))
                  .draw(Arrays.copyOf(scaled, weights.size())));
      terminal.onStage("writing");
      IntStream.range(0, outWeights.size())
          .forEach(
              index ->
                  WeightsWriter.write(
                      raw.get(index).withIdColumn(Recipe.ID), outWeights.get(index)));
      if (out != null) {
        OutputFile.write(out, text -> Csv.write(table, text));
      }
      terminal.warn(
          Message.texts(
              raw.stream().flatMap(each -> each.messages().stream()).toList(), Flags.WORDING),
          Format.CSV);
      if (out == null) {
        Csv.write(table, commandLine.getOut());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void check(List<String> sources) {
    boolean built = sources.stream().anyMatch(Layout::isNamed);
    if (built == (units == null)) {
      throw new SpilloverException(
          built
              ? "these weights need --units"
              : "cannot use --units with a weights file; leave it out, or use " + Layout.NAMES);
    }
    if (!outWeights.isEmpty() && outWeights.size() != sources.size()) {
      throw new SpilloverException(
          "give one --out-weights for each of the " + sources.size() + " weights");
    }
    outWeights.forEach(WeightsWriter::formatOf);
    OutputFile.check(
        Stream.concat(Stream.ofNullable(out), outWeights.stream()).toList(),
        sources.stream()
            .filter(source -> !Layout.isNamed(source))
            .flatMap(source -> PeriodFiles.of(Path.of(source)).stream())
            .toList());
  }

  private SpatialWeights open(String source, int index) {
    return Layout.isNamed(source)
        ? Layout.of(source, Objects.requireNonNull(units), seed, index, threads.count())
        : WeightsReader.read(Path.of(source), Optional.empty(), Optional.of(Recipe.PERIOD))
            .ofNamedUnits();
  }

  private Simulation simulation() {
    Simulation simulation =
        Simulation.of(equations.get(0))
            .regressors(regressors)
            .errors(errors)
            .effectDependence(effectDependence)
            .errorCorrelation(errorCorrelation)
            .serialCorrelation(serialCorrelation)
            .seed(seed)
            .threads(threads.count());
    for (String equation : equations.subList(1, equations.size())) {
      simulation = simulation.equation(equation);
    }
    simulation = periods == null ? simulation : simulation.periods(periods);
    simulation = effects == null ? simulation : simulation.effects(effects);
    simulation = clusters == null ? simulation : simulation.clusters(clusters);
    simulation =
        clusterCorrelation == null ? simulation : simulation.clusterCorrelation(clusterCorrelation);
    Words.require(absent == null || absentShare != null, "--absent needs --absent-share");
    simulation =
        absentShare == null
            ? simulation
            : simulation.absent(
                Objects.requireNonNullElse(absent, Absence.UNOBSERVED), absentShare);
    simulation = burnIn == null ? simulation : simulation.burnIn(burnIn);
    return effectDraws == null ? simulation : simulation.effectDraws(effectDraws);
  }
}
