package dev.spillover.internal.read.study;

import static dev.spillover.internal.text.Words.require;

import dev.spillover.Absence;
import dev.spillover.Effects;
import dev.spillover.Normalization;
import dev.spillover.SpilloverException;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.read.Input;
import dev.spillover.internal.read.weights.WeightsReader;
import dev.spillover.internal.simulate.Distribution;
import dev.spillover.internal.simulate.Generator;
import dev.spillover.internal.simulate.Recipe;
import dev.spillover.internal.study.Layout;
import dev.spillover.internal.study.Study;
import dev.spillover.internal.study.Treatment;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Reads a study from TOML. Every design is checked at every size before anything is drawn. */
public final class StudyReader {
  private static final int MOST_BYTES = 1 << 20;
  private static final int MOST_CELLS = 10_000;
  private static final List<String> SHARED =
      List.of(
          "equations",
          "weights",
          "error-weights",
          "normalize",
          "units",
          "periods",
          "sizes",
          "methods",
          "draws",
          "seed",
          "effects",
          "burn-in",
          "regressors",
          "errors",
          "effect-draws",
          "effect-dependence",
          "error-correlation",
          "serial-correlation",
          "clusters",
          "cluster-correlation",
          "absent",
          "absent-share");

  /** 0 stands for the units of a file, and for a cross-section. */
  private record Size(int units, int periods) {}

  private final Path file;
  private final Workers workers;
  private final Map<List<Object>, SpatialWeights> weights = new HashMap<>();
  private final List<Study.Cell> cells = new ArrayList<>();

  /** The weights files that the study reads, by the names that it gives them. */
  public final Map<String, Path> inputs = new LinkedHashMap<>();

  private final Function<String, Path> locate;

  private final UnaryOperator<Integer> draws;
  private final UnaryOperator<Long> seed;

  /** The functions find a weights file by its name, and may replace the file's draws and seed. */
  public StudyReader(
      Path file,
      Function<String, Path> locate,
      UnaryOperator<Integer> draws,
      UnaryOperator<Long> seed,
      Workers workers) {
    this.file = file;
    this.locate = locate;
    this.draws = draws;
    this.seed = seed;
    this.workers = workers;
  }

  public Study read() {
    String name = String.valueOf(file.getFileName());
    TomlTable top = Input.read(file, input -> parse(input.name, input.text()));
    StudyKeys whole = new StudyKeys(name, top, top);
    whole.allowOnly(top, Stream.concat(Stream.of("title", "design"), SHARED.stream()).toList());
    List<TomlTable> designs =
        whole.has("design") ? whole.all("design", TomlTable.class, any -> any) : List.of(top);
    Set<String> names = new HashSet<>();
    for (TomlTable design : designs) {
      StudyKeys keys = new StudyKeys(name, top, design);
      if (design != top) {
        keys.allowOnly(design, Stream.concat(Stream.of("name"), SHARED.stream()).toList());
      }
      String label =
          keys.one("name", String.class, any -> any).orElse(Integer.toString(names.size() + 1));
      keys.requireAt("name", names.add(label), "two designs have the name " + Words.quote(label));
      addDesign(label, keys);
    }
    return new Study(whole.one("title", String.class, any -> any).orElse(name), List.copyOf(cells));
  }

  private static TomlTable parse(String name, InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MOST_BYTES + 1);
    require(bytes.length <= MOST_BYTES, name + " is longer than the limit of 1 MiB for a study");
    String text = TextPool.decode(bytes, 0, bytes.length).replaceAll("\r\n?", "\n");
    int depth = 0;
    for (int at = 0; at < text.length(); at++) {
      char symbol = text.charAt(at);
      depth =
          Math.max(
              0,
              depth
                  + (symbol == '[' || symbol == '{' ? 1 : symbol == ']' || symbol == '}' ? -1 : 0));
      require(
          depth <= Limits.FORMULA_NESTING,
          name + " nests deeper than the limit of " + Limits.FORMULA_NESTING);
    }
    TomlParseResult toml = Toml.parse(text);
    if (toml.hasErrors()) {
      TomlParseError first = toml.errors().get(0);
      throw new SpilloverException(
          name + ", line " + first.position().line() + ": this is not TOML: " + first.getMessage());
    }
    return toml;
  }

  private Recipe recipe(StudyKeys keys) {
    Recipe recipe = new Recipe();
    keys.all(
        "equations",
        String.class,
        text -> {
          recipe.addEquation(text);
          return text;
        });
    recipe.seed = seed.apply(keys.one("seed", Long.class, any -> any).orElse(recipe.seed));
    recipe.effects =
        keys.one("effects", String.class, text -> Words.choice("effects", text, Effects.values()))
            .orElse(null);
    recipe.burnIn =
        keys.one("burn-in", Long.class, StudyKeys.within("burn-in", 0, Limits.HORIZON))
            .orElse(null);
    Function<String, Optional<Distribution>> law =
        key -> keys.one(key, String.class, text -> Distribution.parse(key, text));
    recipe.regressors = law.apply("regressors").orElse(recipe.regressors);
    recipe.errors = law.apply("errors").orElse(recipe.errors);
    recipe.effectDraws = law.apply("effect-draws").orElse(null);
    recipe.effectDependence =
        keys.one("effect-dependence", Number.class, Number::doubleValue).orElse(0.0);
    recipe.errorCorrelation =
        keys.one("error-correlation", Number.class, Number::doubleValue).orElse(0.0);
    recipe.serialCorrelation =
        keys.one("serial-correlation", Number.class, Number::doubleValue).orElse(0.0);
    recipe.clusters =
        keys.one("clusters", Long.class, StudyKeys.within("clusters", 1, Limits.ROWS)).orElse(0);
    recipe.clusterCorrelation =
        keys.one("cluster-correlation", Number.class, Number::doubleValue).orElse(null);
    recipe.absent =
        keys.one("absent", String.class, text -> Words.choice("absent", text, Absence.values()))
            .orElse(null);
    recipe.absentShare = keys.one("absent-share", Number.class, Number::doubleValue).orElse(null);
    return recipe;
  }

  private static List<Size> sizes(StudyKeys keys) {
    if (keys.has("sizes")) {
      keys.requireAt(
          "sizes",
          !keys.has("units") && !keys.has("periods"),
          "give sizes, or units and periods, but not both");
      return keys.all("sizes", TomlTable.class, any -> any).stream()
          .flatMap(
              size -> {
                keys.allowOnly(size, List.of("units", "periods"));
                return sizes(new StudyKeys(keys.file(), size, size)).stream();
              })
          .distinct()
          .toList();
    }
    Function<String, List<Integer>> counts =
        key ->
            keys.has(key)
                ? keys.all(
                    key,
                    Long.class,
                    StudyKeys.within(key, key.equals("units") ? 3 : 1, Limits.ROWS))
                : List.of(0);
    return counts.apply("units").stream()
        .flatMap(units -> counts.apply("periods").stream().map(periods -> new Size(units, periods)))
        .distinct()
        .limit(MOST_CELLS + 1)
        .toList();
  }

  private void addDesign(String name, StudyKeys keys) {
    for (String key : List.of("equations", "weights")) {
      keys.requireAt(
          "name",
          keys.has(key),
          "the design with the name " + Words.quote(name) + " has no " + key);
    }
    Recipe common = recipe(keys);
    int count =
        draws.apply(
            keys.one("draws", Long.class, StudyKeys.within("draws", 2, Limits.DRAWS)).orElse(500));
    Normalization scale =
        keys.one(
                "normalize",
                String.class,
                text -> Words.choice("normalize", text, Normalization.values()))
            .orElse(Normalization.ROW);
    for (Size size : sizes(keys)) {
      require(
          cells.size() < MOST_CELLS,
          keys.file()
              + " passes the limit of "
              + Words.grouped(MOST_CELLS)
              + " designs times sizes");
      Recipe recipe = Options.changed(common, next -> next.periods = size.periods);
      AtomicInteger index = new AtomicInteger();
      Function<String, SpatialWeights> open =
          source ->
              weights.computeIfAbsent(
                  List.of(source, size.units, recipe.seed, index.get(), scale),
                  any -> open(source, size.units, recipe.seed, index.get()).normalized(scale));
      UnaryOperator<SpatialWeights> counted =
          each -> {
            index.incrementAndGet();
            return each;
          };
      List<SpatialWeights> lags = keys.all("weights", String.class, open.andThen(counted));
      recipe.errorWeights = keys.one("error-weights", String.class, open).orElse(null);
      Generator generator = keys.at("equations", () -> new Generator(recipe, lags, workers));
      Function<String, Treatment> method = text -> Treatment.of(text, recipe, lags.size());
      List<Treatment> methods =
          keys.has("methods")
              ? keys.all("methods", String.class, method)
              : keys.at("equations", () -> List.of(method.apply(usualMethod(recipe, lags))));
      cells.add(new Study.Cell(name, recipe, generator, methods, count));
    }
  }

  private static String usualMethod(Recipe recipe, List<SpatialWeights> lags) {
    if (!recipe.isDynamic() && recipe.equations.size() + lags.size() == 2) {
      return "ml";
    }
    return recipe.absence().isPresent() || lags.stream().anyMatch(SpatialWeights::changes)
        ? "2sls"
        : "gmm";
  }

  private SpatialWeights open(String source, int units, long layoutSeed, int index) {
    if (Layout.isNamed(source)) {
      require(units > 0, source + " needs a number of units");
      return Layout.of(source, units, layoutSeed, index, workers.threads());
    }
    require(
        source.indexOf(0) < 0 && Files.exists(locate.apply(source)),
        "weights must be a file beside the study, or "
            + Layout.NAMES
            + ", not "
            + Words.quote(source));
    inputs.put(source, locate.apply(source));
    SpatialWeights read =
        WeightsReader.read(locate.apply(source), Optional.empty(), Optional.of(Recipe.PERIOD))
            .ofNamedUnits();
    require(
        units == 0 || units == read.size(),
        source
            + " has "
            + Words.count(read.size(), "unit")
            + ", not "
            + units
            + "; leave units out");
    return read;
  }
}
