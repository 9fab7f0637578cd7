package dev.spillover.internal.cli;

import dev.spillover.Neighbours;
import dev.spillover.SpilloverException;
import dev.spillover.Table;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.StreamedTable;
import dev.spillover.internal.formula.Dot;
import dev.spillover.internal.formula.Responses;
import dev.spillover.internal.logdet.LogDetSources;
import dev.spillover.internal.model.FitMemory;
import dev.spillover.internal.model.SharedModel;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.plot.MapJoin;
import dev.spillover.internal.read.FileCensus;
import dev.spillover.internal.read.Input;
import dev.spillover.internal.read.table.IdCandidates;
import dev.spillover.internal.read.table.PanelSpool;
import dev.spillover.internal.read.table.TableReader;
import dev.spillover.internal.read.table.TableRequest;
import dev.spillover.internal.read.weights.PeriodFiles;
import dev.spillover.internal.read.weights.WeightsReader;
import dev.spillover.internal.sample.IdSearch;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.MemoryNeed;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.write.OutputFile;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the weights files beside the table. If the fit will factorise, their thread goes on to
 * order the first while the table is still being read and joined, and another loads LAPACK. Weights
 * that a rule names are built from the table, or from a map beside it.
 */
final class Inputs implements AutoCloseable {
  private static final long PATIENCE_MILLIS = 10_000;

  private static final FutureTask<Map<String, SpatialWeights>> NO_FILES = new FutureTask<>(Map::of);

  /** A unit of a map has about so many neighbours. */
  private static final int PLANAR_LINKS = 6;

  private final InputOptions options;
  private final List<String> sources;

  /** For those sources that are no files. */
  private final Map<String, Neighbours> rules = new HashMap<>();

  private FutureTask<Map<String, SpatialWeights>> files;
  private final Thread reader;
  private final Thread loader = new Thread(LogDetSources::loadLapack, "spillover-lapack");
  private final boolean factorises;
  private @Nullable PanelSpool spool;
  private @Nullable Table table;
  private List<SpatialWeights> weights = List.of();

  /** Whether an output has something for each row. */
  private boolean needsRows;

  /** {@code factorises} tells whether the fit will need the first weights' ordering. */
  Inputs(InputOptions options, List<String> sources, boolean factorises) {
    this.options = options;
    this.sources = sources;
    this.factorises = factorises;
    sources.forEach(source -> PlaceOptions.rule(source).ifPresent(rule -> rules.put(source, rule)));
    List<String> named = fileNames();
    if (rules.isEmpty() && options.variance.isConley()) {
      FlagRule.PLACES.refuseIf(options.place.snap != null);
    } else if (rules.isEmpty()) {
      options.place.requireAbsent();
    }
    FlagRule.LINK_VALUES.refuseIf(named.isEmpty() && options.linkValues != null);
    files =
        new FutureTask<>(
            () ->
                named.stream()
                    .distinct()
                    .collect(
                        Collectors.toMap(
                            source -> source,
                            source ->
                                options.scaled(
                                    WeightsReader.read(
                                        Path.of(source),
                                        Optional.ofNullable(options.linkValues),
                                        Optional.ofNullable(options.time))))));
    reader = new Thread(this::readAndOrder, "spillover-weights");
    reader.setDaemon(true);
  }

  /**
   * Refuses a report, or these further outputs, that cannot be written or would replace an input.
   */
  void checkOutputs(List<Path> outputs, List<Path> inputs) {
    needsRows = options.output.report != null || !outputs.isEmpty() || !inputs.isEmpty();
    boolean usesMap =
        options.output.report != null
            || ((!rules.isEmpty() || options.variance.isConley())
                && options.place.coordinates == null);
    List<Path> read =
        Stream.of(paths().stream(), options.map.paths(usesMap), inputs.stream())
            .flatMap(each -> each)
            .toList();
    if (Collections.frequency(read, Input.STANDARD) > 1) {
      throw new SpilloverException("only one input can come from standard input");
    }
    OutputFile.check(
        Stream.concat(options.output.files().stream(), outputs.stream()).toList(), read);
  }

  /** Joined now, so that a map which does not match is refused before the fit. */
  Optional<MapJoin> map(Table data, Request model) {
    if (options.output.report == null) {
      options.map.requireUsed();
      return Optional.empty();
    }
    ColumnTable rows = ColumnTable.of(data);
    return options.map.join(rows, idColumn(rows, model), options.table);
  }

  private Optional<String> idColumn(ColumnTable rows, Request model) {
    return Optional.ofNullable(options.id)
        .or(
            () ->
                weights.stream()
                    .findFirst()
                    .flatMap(
                        first ->
                            IdSearch.of(model.specification())
                                .column(rows, first.units(), new Notes())));
  }

  /**
   * Gives Conley's errors the map beside the data, if they need it. Call it once the weights are
   * known.
   */
  void placeErrors(Table data, Request model) {
    if (options.variance.isConley()
        && options.place.coordinates == null
        && data instanceof ColumnTable rows) {
      model.errors = options.map.placed(model.errors, rows, idColumn(rows, model), options.table);
    }
  }

  private List<String> fileNames() {
    return sources.stream().filter(source -> !rules.containsKey(source)).toList();
  }

  private Stream<Path> weightsFiles() {
    return fileNames().stream().flatMap(name -> PeriodFiles.of(Path.of(name)).stream());
  }

  private List<Path> paths() {
    return Stream.concat(Input.withParts(options.data).stream(), weightsFiles()).toList();
  }

  /**
   * Does a command's work on these inputs. If the heap is too small, the error says what it takes.
   */
  void use(Request model, Runnable work) {
    try {
      work.run();
    } catch (OutOfMemoryError e) {
      throw need(model.specification()).error(e);
    }
  }

  private MemoryNeed need(Specification spec) {
    reader.interrupt();
    await(reader);
    if (table != null && !weights.isEmpty()) {
      return FitMemory.of(spec, table, weights);
    }
    // What was read so far may fill the heap, and counting the files takes a little of it.
    long rows = table instanceof ColumnTable whole ? whole.rowCount() : 0;
    table = null;
    files = NO_FILES;
    rows = rows > 0 ? rows : FileCensus.of(options.data).lines();
    long links = weightsFiles().mapToLong(file -> FileCensus.of(file).links()).sum();
    long units = spec.isPanel() && links > 0 ? Math.min(rows, links / PLANAR_LINKS) : rows;
    return FitMemory.ofSizes(
        spec, rows, units, links + PLANAR_LINKS * units * rules.size(), spec.columns().size());
  }

  private void readAndOrder() {
    files.run();
    try (Workers workers = new Workers(1)) {
      SpatialWeights first = sources.isEmpty() ? null : files().get(sources.get(0));
      if (factorises && first != null && !first.changes()) {
        first.network().operator().analysis(workers);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      // This was only a head start: the fit meets the same failure itself, and reports it.
    }
  }

  /** The table, with only the model's columns, the coordinates, and those that may be the id. */
  Table table(Request model, Terminal terminal) {
    return table(model, model.specification().columns(), name -> false, terminal);
  }

  /** The same with the columns of many responses. */
  Table table(Request model, Responses responses, Terminal terminal) {
    Set<String> columns = responses.namedColumns();
    columns.addAll(model.specification().columns());
    columns.remove(SharedModel.STAND_IN);
    List<Pattern> patterns = responses.patterns();
    return table(
        model,
        columns,
        name -> patterns.stream().anyMatch(each -> each.matcher(name).matches()),
        terminal);
  }

  private Table table(
      Request model, Set<String> columns, Predicate<String> further, Terminal terminal) {
    if (options.threads.count() > 1) {
      reader.start();
      if (factorises) {
        loader.start();
      }
    } else {
      files.run();
    }
    List<String> ids =
        options.id != null
            ? List.of(options.id)
            : files().values().stream().flatMap(each -> each.units().idColumn().stream()).toList();
    // A cross-section can do without the id column that its weights name.
    List<String> needed = options.id != null || options.time != null ? ids : List.of();
    boolean all = columns.contains(Dot.NAME);
    TableRequest wanted =
        options.table.request(
            Stream.of(columns, options.place.columns(), needed)
                .flatMap(Collection::stream)
                .toList(),
            name -> all || further.test(name) || ids.stream().anyMatch(name::equalsIgnoreCase));
    if (options.time == null) {
      // Only without an id column does the table have to wait for the weights.
      List<Units> units =
          options.id != null
              ? List.of()
              : files().values().stream().map(SpatialWeights::units).toList();
      table = IdCandidates.read(options.data, wanted, IdSearch.of(model.specification()), units);
      return table;
    }
    spool = new PanelSpool(options.time, Runtime.getRuntime().maxMemory(), terminal::onStage);
    table = TableReader.readPanel(options.data, wanted, spool, options.dynamic);
    if (table instanceof StreamedTable streamed
        && (needsRows || (!rules.isEmpty() && !options.map.isGiven()))) {
      throw streamed.refusalWithAdvice(
          "--report, --residuals, --what-if or building the weights from the data");
    }
    return table;
  }

  /** In the order of their sources. */
  List<SpatialWeights> weights(Table data) {
    weights = sources.stream().map(source -> weightsOf(source, data)).toList();
    return weights;
  }

  private SpatialWeights weightsOf(String source, Table data) {
    Neighbours rule = rules.get(source);
    if (rule == null) {
      return Objects.requireNonNull(files().get(source));
    }
    return options.scaled(
        options
            .map
            .weights(rule, source.matches("queen|rook"), data, options)
            .orElseGet(
                () ->
                    options
                        .place
                        .appliedTo(rule, options.id, options.threads.count())
                        .weights(data)));
  }

  private Map<String, SpatialWeights> files() {
    try {
      return files.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    reader.interrupt();
    if (spool != null) {
      spool.close();
    }
    // A process must not exit while a native library is half loaded.
    await(loader);
  }

  private static void await(Thread thread) {
    try {
      thread.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
