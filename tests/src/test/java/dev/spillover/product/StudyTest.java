package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spillover.internal.write.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyTest {
  private static final String STUDY =
      """
      draws = 40
      weights = "rook"
      units = [16, 36]
      methods = ["ml", "2sls", "diagnose"]
      [[design]]
      name = "=A"
      equations = "y: x=1, rho=0.4"
      """;

  @TempDir Path folder;

  private Run study(String text, String... flags) throws IOException {
    return Run.of(
        Stream.concat(
                Stream.of(
                    "montecarlo", Files.writeString(folder.resolve("s.toml"), text).toString()),
                Stream.of(flags))
            .toList());
  }

  @Test
  void tableDependsOnTheSeedButNotOnThreadsOrOtherDesigns() throws IOException {
    String one = study(STUDY, "--format", "csv", "--threads", "1").out();
    assertThat(one)
        .startsWith("design,units,periods,method,equation,coefficient,truth,bias,biasError")
        .contains("\n'=A,36,1,2sls,1,rho,0.4,", ",lm-lag,");
    assertThat(study(STUDY, "--format", "csv", "--threads", "3").out()).isEqualTo(one);
    assertThat(study(STUDY, "--format", "csv", "--seed", "2").out()).isNotEqualTo(one);
    assertThat(
            study(
                    STUDY.replace("[[", "[[design]]\nequations = 'y: z=1'\nmethods = 'ml'\n[["),
                    "--format",
                    "csv")
                .out()
                .lines())
        .containsAll(one.lines().toList());
  }

  @Test
  void figuresAndTheirErrorsAreThoseOfAKnownLaw() throws IOException {
    // The mean of 25 draws with sd 5 is standard normal.
    JsonNode row =
        study(
                "draws = 4000\nweights = 'rook'\nunits = 25\nerrors = 'normal(5)'\nequations = 'y: intercept=3'",
                "--format",
                "json")
            .json()
            .at("/rows/0");
    Map<String, Double> errors =
        Map.of(
            "bias",
            Math.sqrt(1 / 4000.0),
            "sd",
            Math.sqrt(0.5 / 4000),
            "rmse",
            Math.sqrt(0.5 / 4000),
            "coverage",
            Math.sqrt(0.938 * 0.062 / 4000));
    Map.of("bias", 0.0, "sd", 1.0, "rmse", 1.0, "coverage", 0.938)
        .forEach(
            (field, want) -> {
              assertThat(row.get(field).asDouble())
                  .as(field)
                  .isCloseTo(want, within(3 * errors.get(field)));
              assertThat(row.get(field + "Error").asDouble())
                  .as(field)
                  .isCloseTo(errors.get(field), withinPercentage(10));
            });
  }

  @Test
  void failedAndUnstableDrawsAreCountedAndShown() throws IOException {
    JsonNode failing = study(STUDY.replace("x=1, ", ""), "--format", "json").json();
    assertThat(failing.get("rows"))
        .filteredOn(row -> row.get("method").asText().equals("2sls"))
        .isNotEmpty()
        .allMatch(row -> row.get("failed").asInt() == 40 && row.get("bias").isNull());
    assertThat(failing.at("/warnings/0").asText())
        .contains("40 of 40 draws failed", "not identified");
    assertThat(
            study(STUDY.replace("x=1", "x=0.1"), "--format", "json").json().findValues("unstable"))
        .anyMatch(count -> count.asInt() > 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "draws|drows|line 1: there is no key 'drows' here; did you mean draws?",
        "40|4.5|line 1: draws takes whole numbers",
        "40|-3|line 1: draws must be from 2",
        "rook|rok|line 2: weights must be",
        "16,|2,|line 3: units must be",
        "2sls|4sls|line 4: methods",
        "2sls|3sls robust|line 4: methods: cannot use",
        "0.4|1.5|line 7: equations: the design is singular or explosive",
        "name|nam|line 6: there is no key",
        "name =|name|line 6: this is not TOML"
      })
  void faultsAreRefusedByKeyAndLine(String from, String to, String message) throws IOException {
    Run run = study(STUDY.replace(from, to));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("s.toml, " + message);
  }

  @Test
  void shippedStudiesRunAndMaximumLikelihoodIsBiasedWhereGmmIsNot() throws IOException {
    for (String name : List.of("simultaneous-panel", "ml-against-2sls", "lm-test-sizes")) {
      assertThat(
              Run.of(List.of("montecarlo", "examples/studies/" + name + ".toml", "--draws", "2"))
                  .out())
          .contains("Rejection");
    }
    JsonNode rows =
        Run.of(
                List.of(
                    "montecarlo",
                    "examples/studies/heteroskedasticity.toml",
                    "--draws",
                    "200",
                    "--format",
                    "json"))
            .json()
            .get("rows");
    assertThat(rows.at("/2/bias").asDouble()).isCloseTo(0.056, within(0.017));
    assertThat(rows.at("/5/bias").asDouble()).isCloseTo(-0.007, within(0.017));
  }

  @Test
  void fitsAssumeTheAbsenceThatWasDrawnUnlessTheyNameAnother() throws IOException {
    JsonNode rows =
        Run.in(folder, "montecarlo examples/studies/absent-rows.toml --draws 30 --format json")
            .json()
            .get("rows");
    assertThat(rows)
        .filteredOn(row -> row.get("coefficient").asText().equals("rho"))
        .hasSize(6)
        .allSatisfy(
            row -> {
              assertThat(row.get("failed").asInt()).isZero();
              assertThat(row.get("bias").asDouble())
                  .as(row.toString())
                  .isCloseTo(
                      row.get("method").asText().equals("ml gone") ? -0.39 : 0, within(0.06));
            });
  }

  @Test
  void aMethodThatCannotFitAbsentRowsIsRefusedBeforeAnyDraw() throws IOException {
    String absent = STUDY + "absent-share = 0.1\n";
    assertThat(study(absent.replace("2sls", "sac")).err()).contains("line 4", "--absent gone");
    assertThat(study(absent.replace("2sls", "gone unobserved")).err()).contains("line 4", "gone");
    assertThat(study(STUDY + "absent = 'gone'").err()).contains("needs absent-share");
  }

  @Test
  void fitReadsWhatSimulateWritesAndARefusalLeavesNoFile() throws IOException {
    String data = folder.resolve("d.csv.gz").toString();
    String weights = folder.resolve("w.gal").toString();
    Function<String, Run> simulate =
        equation ->
            Run.of(
                List.of(
                    "simulate",
                    "--weights",
                    "delaunay",
                    "--units",
                    "300",
                    "--periods",
                    "9",
                    "--equation",
                    equation,
                    "--out",
                    data,
                    "--out-weights",
                    weights));
    assertThat(simulate.apply("x=1, rho=0.3, tau=0.9").exit()).isEqualTo(2);
    assertThat(folder).isEmptyDirectory();
    assertThat(simulate.apply("x=1, rho=0.3, tau=0.4").err()).isEmpty();
    JsonNode fit =
        Run.of(
                List.of(
                    "fit",
                    "--data",
                    data,
                    "--weights",
                    weights,
                    "--time",
                    "period",
                    "--dynamic",
                    "--formula",
                    "y~x",
                    "--format",
                    "json"))
            .json();
    assertThat(fit.at("/coefficients/2/estimate").asDouble()).isCloseTo(0.4, within(0.06));
  }

  @Test
  void failureWhileWritingKeepsTheOldFileAndLeavesNoOther() throws IOException {
    Path file = Files.writeString(folder.resolve("kept.csv"), "old");
    assertThatThrownBy(
            () ->
                OutputFile.write(
                    file,
                    out -> {
                      out.write("new".repeat(100_000));
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContainingAll("kept.csv", "No space");
    assertThat(folder.toFile().list()).containsExactly("kept.csv");
    assertThat(file).hasContent("old");
  }
}
