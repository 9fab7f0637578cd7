package dev.spillover.internal.cli;

import static dev.spillover.internal.text.Words.require;

import dev.spillover.Neighbours;
import dev.spillover.Normalization;
import dev.spillover.Table;
import dev.spillover.Weights;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.read.Input;
import dev.spillover.internal.read.table.IdCandidates;
import dev.spillover.internal.read.table.TableReader;
import dev.spillover.internal.read.weights.WeightsReader;
import dev.spillover.internal.report.WeightsProfile;
import dev.spillover.internal.report.WeightsSummary;
import dev.spillover.internal.sample.IdSearch;
import dev.spillover.internal.sample.Join;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.write.OutputFile;
import dev.spillover.internal.write.WeightsWriter;
import dev.spillover.io.LinkValues;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Builds, converts and summarises weights. */
@Command(
    name = "weights",
    description =
        "Build spatial weights from a map or from points, convert them, and summarise them.",
    footer =
        "  spillover weights --data examples/columbus/columbus.shp --id POLYID --queen --out queen.gal")
final class WeightsCommand implements Runnable {
  @Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      order = 1,
      description =
          "A map, or a table of points. With --weights, it names the islands that the file omits.")
  private @Nullable Path data;

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      order = 2,
      description = "Default: the rows' numbers.")
  private @Nullable String id;

  @Option(names = "--queen", order = 3, description = "Polygons that share a point.")
  private boolean queen;

  @Option(names = "--rook", order = 4, description = "Polygons that share a stretch of border.")
  private boolean rook;

  @Option(names = "--knn", paramLabel = "K", order = 5, description = "The K nearest.")
  private @Nullable Integer nearest;

  @Option(
      names = "--band",
      paramLabel = "D",
      order = 6,
      description = "All within this distance, in kilometres on the globe.")
  private @Nullable Double band;

  @Option(names = "--delaunay", order = 7, description = "The Delaunay triangulation.")
  private boolean delaunay;

  @Option(
      names = "--blocks",
      paramLabel = "COLUMN",
      order = 8,
      description = "All with the same value.")
  private @Nullable String blocks;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      order = 9,
      description = "Existing weights, in any format.")
  private @Nullable Path existing;

  @Option(
      names = "--inverse-distance",
      paramLabel = "POWER",
      arity = "0..1",
      fallbackValue = "1",
      order = 10,
      description = "Weigh the links by distance to minus this power. Alone, it links all pairs.")
  private @Nullable Double power;

  @Option(
      names = "--order",
      paramLabel = "N",
      order = 11,
      description = "Neighbours just so many steps away, or a range such as 1-2.")
  private @Nullable String order;

  @Option(
      names = "--link-values",
      paramLabel = "NAME",
      order = 12,
      description = "What the values of --weights mean: weight (default), binary or inverse.")
  private @Nullable LinkValues linkValues;

  @Option(
      names = "--normalize",
      paramLabel = "NAME",
      order = 13,
      description =
          "Scale the values: row, none, spectral, global or variance. Default: as they are.")
  private @Nullable Normalization normalization;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      order = 14,
      description = "Write them as .gal, .gwt, .mtx or .csv (an edge list).")
  private @Nullable Path out;

  @Mixin private MatchOption rows = new MatchOption();
  @Mixin private TableOptions reading = new TableOptions();
  @Mixin private PlaceOptions place = new PlaceOptions();
  @Mixin private FormatOption output = new FormatOption();
  @Mixin private Threads threads = new Threads();

  @Override
  public void run() {
    Optional<Neighbours> rule = rule();
    UnaryOperator<Weights> widen = order();
    Stream.ofNullable(out).forEach(WeightsWriter::formatOf);
    OutputFile.check(
        Stream.ofNullable(out).toList(),
        Stream.of(data, existing)
            .filter(Objects::nonNull)
            .flatMap(file -> Input.withParts(file).stream())
            .toList());
    try (Terminal terminal = new Terminal(Objects.requireNonNull(command).commandLine())) {
      Weights raw = rule.isPresent() ? build(rule.get(), terminal) : read(terminal);
      SpatialWeights weights =
          SpatialWeights.of(widen.apply(raw))
              .normalized(Objects.requireNonNullElse(normalization, Normalization.NONE));
      terminal.onStage("summarising and writing");
      Stream.ofNullable(out).forEach(file -> WeightsWriter.check(weights, file));
      WeightsProfile profile =
          Calls.onThreads(
              threads.count(),
              workers ->
                  WeightsProfile.of(
                      weights,
                      Objects.requireNonNullElse(normalization, Normalization.ROW),
                      workers));
      Stream.ofNullable(out).forEach(file -> WeightsWriter.write(weights, file));
      WeightsSummary summary =
          new WeightsSummary(
              weights.units().source() + (order == null ? "" : ", of order " + order),
              profile,
              Message.texts(messages(weights), Flags.WORDING));
      terminal.warn(summary.warnings(), output.format);
      terminal.print(
          output.render(
              summary::write,
              () -> summary.json(Map.of("seconds", terminal.timings())),
              summary::csv));
    }
  }

  private List<Message> messages(SpatialWeights weights) {
    return Stream.concat(
            weights.messages().stream(),
            Stream.ofNullable(out).flatMap(file -> WeightsWriter.warnings(weights, file).stream()))
        .toList();
  }

  private Optional<Neighbours> rule() {
    List<Neighbours> rules =
        Stream.of(
                queen ? Neighbours.queen() : null,
                rook ? Neighbours.rook() : null,
                nearest == null ? null : Neighbours.nearest(nearest),
                band == null ? null : Neighbours.within(band),
                delaunay ? Neighbours.delaunay() : null,
                blocks == null ? null : Neighbours.blocks(blocks))
            .filter(Objects::nonNull)
            .toList();
    int chosen = rules.size() + (existing == null ? 0 : 1);
    require(
        chosen == 1 || (chosen == 0 && power != null),
        "choose one of --queen, --rook, --knn, --band, --delaunay, --blocks and --weights");
    require(
        power == null || (existing == null && order == null),
        "cannot use --inverse-distance with --weights or --order; leave it out");
    require(
        linkValues == null || existing != null,
        "cannot use --link-values without --weights; leave it out");
    require(
        data != null || (existing != null && id == null),
        (existing == null ? "building weights" : "--id") + " needs --data");
    require(
        data != null || !reading.isGiven(),
        "cannot use --na, --sheet or --encoding without --data; leave it out");
    require(
        rows.match == null || (existing != null && data != null && id == null),
        "cannot use --match with --id, or without --weights and --data; leave it out");
    if (existing != null) {
      place.requireAbsent();
      return Optional.empty();
    }
    Neighbours rule =
        place.appliedTo(
            rules.isEmpty() ? Neighbours.within(Double.POSITIVE_INFINITY) : rules.get(0),
            id,
            threads.count());
    return Optional.of(power == null ? rule : rule.inverseDistance(power));
  }

  private UnaryOperator<Weights> order() {
    if (order == null) {
      return weights -> weights;
    }
    require(
        order.matches("\\d{1,6}(-\\d{1,6})?"),
        "--order takes a number or a range such as 1-2, not " + Words.quote(order));
    int[] steps = Stream.of(order.split("-", -1)).mapToInt(Integer::parseInt).toArray();
    return weights -> weights.higherOrder(steps[0], steps[steps.length - 1]);
  }

  private Weights build(Neighbours rule, Terminal terminal) {
    List<String> columns =
        Stream.concat(place.columns().stream(), Stream.of(id, blocks).filter(Objects::nonNull))
            .toList();
    Table table =
        TableReader.read(Objects.requireNonNull(data), reading.request(columns, any -> false));
    terminal.endReading();
    terminal.onStage("finding neighbours");
    return rule.weights(table);
  }

  private Weights read(Terminal terminal) {
    SpatialWeights weights =
        WeightsReader.read(Objects.requireNonNull(existing), Optional.ofNullable(linkValues));
    weights.requireOneMatrix("the command weights");
    Weights joined = data == null ? weights : inTableOrder(data, weights);
    terminal.endReading();
    return joined;
  }

  private Weights inTableOrder(Path file, SpatialWeights weights) {
    IdSearch search = new IdSearch(id, rows.match, true, Set.of());
    Optional<String> column = Optional.ofNullable(id).or(weights.units()::idColumn);
    ColumnTable table =
        IdCandidates.read(
            file,
            reading.request(column.stream().toList(), any -> false),
            search,
            List.of(weights.units()));
    List<Message> messages =
        Stream.concat(weights.messages().stream(), TableReader.warningsOf(table).stream()).toList();
    return Join.inTableOrder(
        table, new SpatialWeights(weights.units(), weights.network(), messages), search);
  }
}
