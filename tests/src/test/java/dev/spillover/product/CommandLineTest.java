package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spillover.Estimator;
import dev.spillover.Model;
import dev.spillover.SpilloverException;
import dev.spillover.Table;
import dev.spillover.Weights;
import dev.spillover.io.Reports;
import dev.spillover.io.TableFiles;
import dev.spillover.io.WeightsFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  private static final String DATA = "examples/columbus/columbus.csv";
  private static final String GAL = "examples/columbus/columbus.gal";
  private static final String FORMULA = "CRIME~INC+HOVAL";

  @TempDir Path folder;

  private static Run fit(String data, String flags) {
    String command =
        "fit --weights GAL "
            + (flags.contains("--formula") ? "" : "--formula " + FORMULA + " ")
            + flags;
    return Run.of(
        Stream.concat(
                Stream.of(command.replace("GAL", GAL).strip().split(" ")),
                Stream.of("--data", data))
            .toList());
  }

  private String edited(UnaryOperator<String> edit) throws IOException {
    return Files.writeString(
            folder.resolve("edited.csv"), edit.apply(Files.readString(Run.ROOT.resolve(DATA))))
        .toString();
  }

  private static void assertRefused(Run run, String... words) {
    assertThat(run.exit()).as(run.err()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--formula CRIME~INC+HOVALz|did you mean HOVAL?",
        "--id POLYD|did you mean POLYID?",
        "--id CP|id 1 on both line 12 and line 13",
        "--formula CRIME~INC*HOVAL*OPEN*PLUMB*X*Y|more rows than coefficients",
        "--model sdm --durbin INK|did you mean INC?",
        "--durbin INC|cannot use --durbin",
        "--method ml --robust|cannot use --robust",
        "--weights GAL|several --weights",
        "--error-weights GAL|cannot use --error-weights",
        "--model slx --logdet lu|cannot use --logdet",
        "--model spatial|--model",
        "--model sem --method 2sls|use --method gmm",
        "--method 4sls|--method must be",
        "--method 3sls --robust|cannot use --robust with --method 3sls",
        "--dynamic|without --time",
        "--time CP --model sem --method gmm|use --method ml",
        "--correction none|--correction without --time",
        "--horizon 3|without --dynamic",
        "--endogenous INC|cannot use --endogenous",
        "--method 2sls --instruments DISCB|did you mean DISCBD?",
        "--method 2sls --instrument-order 0|--instrument-order must be",
        "--threads 0|--threads",
        "--modle sar|did you mean --model?",
        "--error-weights absent.gal --model sac|there is no file absent.gal"
      })
  void wrongFlagsGetOneMessageAndExitTwo(String flags, String message) {
    assertRefused(fit(DATA, flags), message);
  }

  @Test
  void wrongDataIsRefusedByPlace() throws IOException {
    assertRefused(
        fit(edited(text -> text.replace(",19.531,", ",,")), ""),
        "edited.csv, line 2 (POLYID 1)",
        "INC",
        "--missing drop");
    assertRefused(
        fit(edited(text -> text.replace("\n7,", "\n77,")), ""),
        "edited.csv, line 8",
        "77",
        "columbus.gal");
    assertRefused(fit(edited(text -> text.replaceAll("\n31,.*", "")), ""), "31", "--missing drop");
    assertRefused(
        Run.of(
            List.of(
                "fit",
                "--data",
                DATA,
                "--formula",
                FORMULA,
                "--model",
                "ols",
                "--normalize",
                "row")),
        "--normalize");
    assertRefused(Run.of(List.of()), "--help");
  }

  @Test
  void libraryThrowsTheCommandLinesMessage() {
    Table table = TableFiles.read(Run.ROOT.resolve(DATA));
    Weights w = WeightsFiles.read(Run.ROOT.resolve(GAL)).rowNormalized();
    assertThatThrownBy(() -> Model.sar("CRIME~INK").fit(table, w))
        .isInstanceOf(SpilloverException.class)
        .hasMessage(
            fit(DATA, "--formula CRIME~INK").err().substring("spillover: ".length()).strip());
    assertThat(Reports.text(Model.sar(FORMULA).estimator(Estimator.TWO_SLS).fit(table, w)))
        .isEqualTo(fit(DATA, "--threads 1 --method 2sls").out());
    assertThat(Model.sar(FORMULA).fit(table, w).warnings().get(0))
        .contains("estimator(Estimator.GMM) with robust()");
    assertThat(fit(DATA, "--threads 1").err()).contains("--method gmm with --robust");
  }

  @Test
  void anEarlyWarningIsPrintedOnceAndEvenIfTheFitFails() throws IOException {
    String rows =
        IntStream.range(0, 600)
            .mapToObj(i -> i + "," + i % 200 + "," + i % 100 + "\n")
            .collect(Collectors.joining());
    Files.writeString(folder.resolve("many.csv"), "y,g,spanned\n" + rows);
    String command = "fit --data %many.csv --model ols --format json --formula ";
    Run run = Run.in(folder, command + "y~factor(g)");
    assertThat(run.err().lines())
        .containsExactly("warning: " + run.json().at("/warnings/0").asText());
    assertThat(run.err()).contains("g has 200 levels", "--absorb");
    Run exact = Run.in(folder, command + "spanned~factor(g)");
    assertThat(exact.exit()).isNotZero();
    assertThat(exact.err()).startsWith(run.err()).contains("exact");
  }

  @Test
  void warningsGoToStandardErrorAndIntoTheResultWithNamesKeptAsText() throws IOException {
    String data = edited(text -> text.replace("OPEN", "\"a\"\"b\\é\""));
    Run run = fit(data, "--method 2sls --formula CRIME~INC+I(2*INC)+`a\"b\\é` --format json");
    assertThat(run.err()).startsWith("warning: dropped I(2*INC)");
    assertThat(run.json().at("/warnings/0").asText()).startsWith("dropped I(2*INC)");
    assertThat(run.json().at("/coefficients/2/name").asText()).isEqualTo("`a\"b\\é`");
    assertThat(run.json().at("/seconds/fit").asDouble()).isPositive();
  }

  @Test
  void numbersThatDoNotBelongAreAbsent() throws IOException {
    assertThat(fit(DATA, "--model sem --format json").json().fieldNames())
        .toIterable()
        .contains("logLikelihood", "bic")
        .doesNotContain("impacts", "sigma2Trace");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fit", "diagnose", "weights", "simulate", "montecarlo", "info"})
  void helpFitsATerminalAndHasAnExample(String command) {
    Run help = Run.of(List.of(command, "--help"));
    assertThat(help.exit()).isZero();
    assertThat(help.out()).contains("Example:", "spillover " + command + " ");
    assertThat(help.out().lines()).allMatch(line -> line.length() <= 100);
  }

  @Test
  void panelsAndSystemsAreDiagnosedAndFittedFromALongTable() throws IOException {
    Random random = new Random(1);
    String data =
        Files.write(
                folder.resolve("panel.csv"),
                Stream.concat(
                        Stream.of("POLYID,year,y,v,x,z"),
                        IntStream.range(0, 49 * 8)
                            .mapToObj(
                                row -> {
                                  double x = random.nextGaussian();
                                  double z = random.nextGaussian();
                                  return (1 + row / 8)
                                      + ","
                                      + row % 8
                                      + ","
                                      + (x + random.nextGaussian())
                                      + ","
                                      + (z + random.nextGaussian())
                                      + ","
                                      + x
                                      + ","
                                      + z;
                                }))
                    .toList())
            .toString();
    String panel = "--time year --dynamic --formula y~v+x --formula v~y+z --format json";
    JsonNode system = fit(data, panel + " --method 3sls --omit eta --horizon 2").json();
    assertThat(system.at("/equations/1/coefficients").findValuesAsText("name"))
        .containsExactly("y", "z", "rho", "tau");
    assertThat(system.at("/equations/0/impacts/0/longRunTotal").asDouble())
        .isCloseTo(1, within(0.4));
    assertThat(system.at("/equations/0/responses/0/total/0").asDouble())
        .isCloseTo(system.at("/equations/0/impacts/0/total").asDouble(), within(1e-12));
    assertThat(fit(data, panel.replace("json", "text")).out())
        .contains("Equation 2:", "Long-run impact of");
    JsonNode tests =
        Run.of(
                Stream.concat(
                        Stream.of("diagnose", "--data", data, "--weights", GAL),
                        Stream.of(panel.split(" ")))
                    .toList())
            .json();
    assertThat(tests.at("/equations/1/tests").findValuesAsText("name"))
        .contains("moran", "gmm-lm-joint", "conditional-gmm-lm-eta");
    assertThat(tests.get("command").asText())
        .contains("--time year", "--dynamic", "--method gmm", "--omit");
    assertRefused(fit(data, panel + " --method 3sls --robust"), "--robust with --method 3sls");
    assertRefused(fit(data, panel + " --transform within"), "use --method 2sls");
  }

  @Test
  void flagThatALaterModelRefusesIsRefusedBeforeAnythingIsRead() {
    Run run =
        Run.of(
            List.of(
                "fit",
                "--data",
                "absent.csv",
                "--weights",
                "absent.gal",
                "--formula",
                "y ~ x",
                "--model",
                "sar,sem",
                "--method",
                "2sls"));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("cannot use sem, sdem or sac with --method 2sls");
  }
}
