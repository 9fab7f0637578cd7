package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every output of a fit, with absent rows and absorbed effects. */
class UnevenOutputsTest {
  private static final String FIT =
      "fit --data %d.csv --weights %w.gal --id id --time period --formula y~x+I(x^2) ";

  @TempDir Path folder;

  @BeforeEach
  void draw() {
    Run.in(
            folder,
            "simulate --weights rook --units 144 --periods 6 --equation x=1,rho=0.4 --clusters 12 --absent-share 0.08 --out %d.csv --out-weights %w.gal")
        .succeeded();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--model sdm",
        "--model sem --effects both",
        "--model sac --absent gone",
        "--absent gone --effects none",
        "--dynamic",
        "--dynamic --absent gone --vcov cluster",
        "--model ols,slx,sar --absent gone",
        "--absorb cluster:period --robust"
      })
  void reportsAndResidualsCoverTheFittedRows(String flags) throws IOException {
    JsonNode fit =
        Run.in(folder, FIT + flags + " --format json --report %r.html --residuals %e.csv").json();
    assertThat(Files.readString(folder.resolve("r.html")))
        .contains("unbalanced", "<svg")
        .doesNotContain("NaN");
    assertThat(Files.readAllLines(folder.resolve("e.csv")))
        .hasSize(
            1
                + fit.findValues("observations").stream()
                    .mapToInt(JsonNode::asInt)
                    .max()
                    .orElseThrow());
    assertThat(fit.findValues("stdError")).isNotEmpty().allMatch(error -> error.asDouble() > 0);
  }

  @Test
  void absorbedEffectsAreShownInEveryFormat() throws IOException {
    String command = FIT + "--absent gone --absorb cluster:period --show-effects --format ";
    JsonNode set = Run.in(folder, command + "json").json().at("/absorbedEffects/0");
    assertThat(set.get("name").asText()).isEqualTo("cluster:period");
    assertThat(set.get("levels")).hasSize(72);
    String level = set.at("/levels/0/name").asText();
    assertThat(Run.in(folder, command + "csv").out())
        .contains("absorbedEffect", "cluster:period=" + level);
    for (String format : List.of("text", "markdown", "latex")) {
      assertThat(Run.in(folder, command + format).succeeded().out()).contains(level);
    }
  }

  @Test
  void modelsOnDifferentRowsKeepTheirResidualsInLine() throws IOException {
    Run.in(folder, FIT + "--model sar,ols --residuals %both.csv").succeeded();
    Run.in(folder, FIT + "--residuals %sar.csv").succeeded();
    List<String> both = Files.readAllLines(folder.resolve("both.csv"));
    assertThat(both).hasSameSizeAs(Files.readAllLines(folder.resolve("d.csv")));
    Function<List<String>, List<List<String>>> fitted =
        lines ->
            lines.stream()
                .skip(1)
                .map(line -> List.of(line.split(",", -1)).subList(0, 4))
                .filter(cells -> !cells.get(3).isEmpty())
                .toList();
    assertThat(fitted.apply(both))
        .isEqualTo(fitted.apply(Files.readAllLines(folder.resolve("sar.csv"))));
  }
}
