package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spillover.Absence;
import dev.spillover.Effects;
import dev.spillover.ModelType;
import dev.spillover.Simulation;
import dev.spillover.Table;
import dev.spillover.Weights;
import dev.spillover.io.WeightsFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command that diagnose prints always runs. */
class AdvisedCommandTest {
  private static final int SIDE = 6;
  private static final int UNITS = SIDE * SIDE;

  @TempDir Path folder;

  private static String any(Random random, String... options) {
    return options[random.nextInt(options.length)];
  }

  private static List<String> words(String command) {
    return Pattern.compile("'([^']*)'|([^\\s\\\\]+)")
        .matcher(command)
        .results()
        .map(each -> each.group(each.group(1) == null ? 2 : 1))
        .toList();
  }

  /** A rook lattice, perhaps with its last unit cut off. */
  private static String gal(boolean island) {
    StringBuilder text = new StringBuilder("0 " + UNITS + " map id\n");
    int linked = island ? UNITS - 1 : UNITS;
    for (int i = 0; i < UNITS; i++) {
      int unit = i;
      List<String> others =
          IntStream.range(0, linked)
              .filter(
                  j ->
                      unit < linked
                          && Math.abs(j / SIDE - unit / SIDE) + Math.abs(j % SIDE - unit % SIDE)
                              == 1)
              .mapToObj(j -> "" + (j + 1))
              .toList();
      text.append(i + 1)
          .append(' ')
          .append(others.size())
          .append('\n')
          .append(String.join(" ", others))
          .append('\n');
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whateverTheDataAndTheFlags(boolean uneven) throws IOException {
    String weights = folder.resolve("w.gal").toString();
    String data = folder.resolve("d.csv").toString();
    Set<String> advised = new TreeSet<>();
    List<String> failures = new ArrayList<>();
    for (int seed = 0; seed < (uneven ? 250 : 400); seed++) {
      Random random = new Random(seed * 7919L);
      Files.writeString(Path.of(weights), gal(random.nextBoolean()));
      boolean panel = random.nextInt(3) > 0;
      Weights w = WeightsFiles.read(Path.of(weights)).rowNormalized();
      Simulation truth =
          Simulation.of(
                  "x=2, z=0"
                      + any(random, "", ", rho=.6")
                      + any(random, "", ", lambda=.7")
                      + any(random, "", ", W.x=2")
                      + (panel ? any(random, "", ", tau=.3") : ""))
              .errors(any(random, "normal", "heteroskedastic"))
              .seed(seed);
      String sample =
          uneven
              ? any(
                  random,
                  " --absent unobserved",
                  " --absent gone",
                  " --absorb g",
                  " --absorb g --absent gone",
                  " --absorb g --missing skip")
              : "";
      if (!sample.isEmpty() && !sample.endsWith(" g")) {
        truth = truth.absent(sample.endsWith("gone") ? Absence.GONE : Absence.UNOBSERVED, 0.06);
      }
      write(
          Path.of(data),
          (panel
                  ? truth.periods(5).effects(random.nextBoolean() ? Effects.BOTH : Effects.UNIT)
                  : truth)
              .draw(w));
      String flags = flags(random, panel) + sample;
      Run diagnosis =
          Run.of(
              Stream.concat(
                      Stream.of(
                          "diagnose", "--data", data, "--weights", weights, "--format", "json"),
                      words(flags).stream())
                  .toList());
      if (diagnosis.exit() != 0 && diagnosis.exit() != 2) {
        failures.add(seed + ": " + flags + " " + diagnosis.err());
      }
      if (diagnosis.exit() == 0) {
        List<String> command = words(diagnosis.json().get("command").asText());
        Run fit = Run.of(command.subList(1, command.size()));
        advised.add(command.get(command.indexOf("--model") + 1));
        if (fit.exit() != 0) {
          failures.add(seed + ": " + command.subList(6, command.size()) + " " + fit.err());
        }
      }
    }
    assertThat(failures).isEmpty();
    assertThat(advised).hasSize(ModelType.values().length);
  }

  private static void write(Path file, Table table) throws IOException {
    double[] groups = Arrays.stream(table.numbers("id")).map(id -> id % 5).toArray();
    List<double[]> columns =
        Stream.concat(table.columnNames().stream().map(table::numbers), Stream.of(groups)).toList();
    Stream<String> rows =
        IntStream.range(0, columns.get(0).length)
            .mapToObj(
                i ->
                    columns.stream()
                        .map(
                            column ->
                                BigDecimal.valueOf(column[i]).stripTrailingZeros().toPlainString())
                        .collect(Collectors.joining(",")));
    Files.write(
        file,
        Stream.concat(Stream.of(String.join(",", table.columnNames()) + ",g"), rows).toList());
  }

  private static String flags(Random random, boolean panel) {
    return "--formula "
        + any(random, "y~x", "y~x+z", "y~1", "y~x-1", "y~x+offset(z)", "y~x --formula z~I(x^2)+y")
        + any(random, "", "", " --normalize spectral", " --islands drop")
        + (panel
            ? " --time period"
                + any(
                    random,
                    "",
                    " --effects both",
                    " --effects time",
                    " --effects none",
                    " --effects random")
                + any(
                    random,
                    "",
                    "",
                    " --robust",
                    " --dynamic",
                    " --dynamic --robust",
                    " --vcov cluster",
                    " --dynamic --vcov cluster",
                    " --vcov driscoll-kraay")
            : any(random, "", "", " --robust", " --vcov conley:0.3 --coords x,z"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--absent unobserved", "--absent gone --dynamic", "--absorb g --robust"})
  void anUnevenSampleHasItsFiguresAndKeepsItsFlags(String flags) throws IOException {
    Path weights = Files.writeString(folder.resolve("w.gal"), gal(false));
    Path data = folder.resolve("d.csv");
    write(
        data,
        Simulation.of("x=2, rho=.5")
            .periods(6)
            .absent(Absence.GONE, 0.05)
            .draw(WeightsFiles.read(weights).rowNormalized()));
    Path page = folder.resolve("r.html");
    Run report =
        Run.of(
            Stream.concat(
                    Stream.of(
                        "diagnose",
                        "--data",
                        data.toString(),
                        "--weights",
                        weights.toString(),
                        "--report",
                        page.toString()),
                    words("--formula y~x --time period  " + flags).stream())
                .toList());
    assertThat(report.exit()).as(report.err()).isZero();
    assertThat(Files.readString(page))
        .contains("Moran scatter of the residuals", "Residuals against fitted values");
    assertThat(report.out()).contains(words(flags));
  }
}
