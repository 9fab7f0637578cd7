package dev.spillover.internal.cli;

import dev.spillover.Absence;
import dev.spillover.Effects;
import dev.spillover.ModelType;
import dev.spillover.Normalization;
import dev.spillover.Weights;
import dev.spillover.internal.specification.Islands;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.io.LinkValues;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what to read and how to join it. */
final class InputOptions {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description =
          "The table: CSV, xlsx, Stata, Parquet, DBF, shapefile, GeoJSON or GeoPackage. - is standard input.")
  Path data = Path.of("");

  @Option(
      names = "--weights",
      paramLabel = "SOURCE",
      order = 2,
      description =
          "A file of weights; or from the data or --map, queen, rook, knn:K, band:D or delaunay. Repeat it for several lags. {period} in a path stands for each period of a panel.")
  List<String> weights = new ArrayList<>();

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      order = 3,
      description =
          "Joins rows to units. Default: the column that the weights file names, else one that holds its ids, else the rows' numbers.")
  @Nullable String id;

  @Option(
      names = "--formula",
      required = true,
      paramLabel = "TEXT",
      order = 4,
      description =
          "Such as 'y ~ x + log(z) + I(x^2) + a*b + factor(g) - 1'. Repeat it for a system. In fit, cbind(y1, y2) or y* on the left fits many responses.")
  List<String> formulas = new ArrayList<>();

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      order = 16,
      description = "The periods of a panel: numbers, dates, quarters or months.")
  @Nullable String time;

  @Option(
      names = "--effects",
      paramLabel = "NAME",
      order = 17,
      description = "A panel's effects: unit (default), time, both, random or none.")
  @Nullable Effects effects;

  @Option(
      names = "--absorb",
      split = ModelOptions.LIST,
      splitSynopsisLabel = ",",
      paramLabel = "COLUMN",
      order = 17,
      description = "A fixed effect for each level of these columns, or for each pair in A:B.")
  List<String> absorb = new ArrayList<>();

  @Option(names = "--dynamic", order = 18, description = "Add tau on y[t-1] and eta on Wy[t-1].")
  boolean dynamic;

  @Option(
      names = "--normalize",
      paramLabel = "NAME",
      order = 20,
      description = "row (default), none, spectral, global or variance.")
  @Nullable Normalization normalization;

  @Option(
      names = "--link-values",
      paramLabel = "NAME",
      order = 21,
      description = "What a weights file's values mean: weight (default), binary or inverse.")
  @Nullable LinkValues linkValues;

  @Option(
      names = "--islands",
      paramLabel = "NAME",
      order = 22,
      description = "Units without neighbours: keep or drop. Default: keep, with a warning.")
  @Nullable Islands islands;

  @Option(
      names = "--missing",
      paramLabel = "NAME",
      order = 23,
      description =
          "Missing values: skip their rows, drop their units, or refuse them and absent rows too. Default: refuse only values.")
  @Nullable MissingValues missing;

  @Option(
      names = "--absent",
      paramLabel = "NAME",
      order = 23,
      description =
          "A unit without a row is unobserved (default), and still acts on its neighbours; or gone.")
  @Nullable Absence absent;

  @Mixin VarianceOptions variance = new VarianceOptions();
  @Mixin MatchOption rows = new MatchOption();
  @Mixin TableOptions table = new TableOptions();
  @Mixin PlaceOptions place = new PlaceOptions();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin MapOptions map = new MapOptions();
  @Mixin Threads threads = new Threads();

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 32,
      description = "Seeds random probes and permutations. Default: 1.")
  long seed = Calls.DEFAULT_SEED;

  Request request(ModelType type, Terminal terminal) {
    return request(type, formulas, terminal);
  }

  /** With these formulas in place of the given ones. */
  Request request(ModelType type, List<String> equations, Terminal terminal) {
    FlagRule.NORMALIZE.refuseIf(weights.isEmpty() && normalization != null);
    Request request = new Request(type, equations);
    request.threads = Limits.threads(threads.count());
    request.seed = seed;
    request.wording = Flags.WORDING;
    request.progress = terminal::onStage;
    request.id = id;
    request.match = rows.match;
    request.time = time;
    request.islands = islands;
    request.missing = missing;
    request.absent = absent;
    request.setAbsorb(absorb);
    request.effects = effects;
    request.dynamic = dynamic;
    request.errors = variance.rules(place);
    return request;
  }

  /** The flags that give another command the same sample. */
  List<String> asFlags() {
    List<String> words = new ArrayList<>();
    BiConsumer<String, @Nullable Object> add =
        (flag, value) -> words.addAll(Flags.given(flag, value));
    add.accept("--data", data);
    words.addAll(table.asFlags());
    weights.forEach(file -> add.accept("--weights", file));
    add.accept("--id", id);
    add.accept("--match", rows.match);
    formulas.forEach(formula -> add.accept("--formula", formula));
    add.accept("--normalize", normalization);
    add.accept("--link-values", linkValues);
    add.accept("--islands", islands);
    add.accept("--missing", missing);
    add.accept("--absent", absent);
    absorb.forEach(set -> add.accept("--absorb", set));
    words.addAll(map.asFlags());
    add.accept("--coords", place.coordinates);
    add.accept("--distance", place.distance);
    add.accept("--snap", place.snap);
    add.accept("--time", time);
    words.addAll(variance.asFlags());

    return words;
  }

  /** Whether this is one equation with one W. */
  boolean hasOneW() {
    return formulas.size() == 1 && weights.size() == 1;
  }

  SpatialWeights scaled(Weights raw) {
    return SpatialWeights.of(raw)
        .normalized(Objects.requireNonNullElse(normalization, Normalization.ROW));
  }
}
