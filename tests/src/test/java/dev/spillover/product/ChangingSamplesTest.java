package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Weights by period and drawn absences, on the command line. */
class ChangingSamplesTest {
  private static final String SIMULATE = "simulate --periods 2 --equation x=1,rho=0.4 --weights ";

  @TempDir Path folder;

  @BeforeEach
  void writeWeights() throws IOException {
    Files.writeString(
        folder.resolve("links.csv"), "period,from,to\n1,a,b\n1,b,a\n2,a,c\n2,c,b\n2,b,a\n");
    Files.writeString(folder.resolve("w1.csv"), "from,to\na,b\nb,a\n");
    Files.writeString(folder.resolve("w2.csv"), "from,to\na,c\nc,b\nb,a\n");
  }

  @Test
  void bothFormsOfWeightsByPeriodDrawTheSameRows() {
    String table = Run.in(folder, SIMULATE + "%links.csv").succeeded().out();
    assertThat(table.lines().map(line -> line.substring(0, 3)))
        .containsExactly("id,", "a,1", "b,1", "a,2", "b,2", "c,2");
    assertThat(Run.in(folder, SIMULATE + "%w{period}.csv").out()).isEqualTo(table);
  }

  @Test
  void fitAndAStudyRecoverWhatWasDrawnOnChangingWeights() throws IOException {
    StringBuilder links = new StringBuilder("period,from,to\n");
    for (int row = 0; row < 4 * 200; row++) {
      int period = 1 + row / 200;
      for (int step : new int[] {period, 200 - period}) {
        links.append(period + "," + row % 200 + "," + (row + step) % 200 + "\n");
      }
    }
    Files.writeString(folder.resolve("rings.csv"), links);
    Run.in(
            folder,
            "simulate --periods 4 --equation x=1,rho=0.4 --errors normal(0.1) --weights %rings.csv --out %d.csv")
        .succeeded();
    JsonNode fit =
        Run.in(
                folder,
                "fit --data %d.csv --id id --time period --weights %rings.csv --formula y~x --format json")
            .json();
    assertThat(fit.at("/coefficients/1/estimate").asDouble()).isCloseTo(0.4, within(0.02));
    Files.writeString(
        folder.resolve("s.toml"),
        "draws = 3\nperiods = 4\nweights = 'rings.csv'\nerrors = 'normal(0.1)'\nequations = 'x=1, rho=0.4'\nabsent = 'gone'\nabsent-share = 0.2");
    assertThat(Run.in(folder, "montecarlo %s.toml --format json").json().findValues("rmse"))
        .hasSize(2)
        .allMatch(rmse -> rmse.isNumber() && rmse.asDouble() < 0.02);
  }

  @Test
  void absentRowsAreUnobservedUnlessTheyAreSaidToBeGone() {
    String command = SIMULATE + "rook --units 100";
    List<String> all = Run.in(folder, command).out().lines().toList();
    List<String> observed = Run.in(folder, command + " --absent-share 0.25").out().lines().toList();
    assertThat(observed).hasSizeBetween(130, 170).isSubsetOf(all);
    assertThat(Run.in(folder, command + " --absent-share 0.25 --absent gone").out().lines())
        .hasSizeBetween(130, 170)
        .isNotEqualTo(observed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "weights --weights %w{period}.csv|holds weights by period",
        "weights --weights %links.csv|links.csv, line 6: the column 'period' seems to hold periods",
        "fit --data @.csv --formula CRIME~INC --weights %links.csv|name that column with --time",
        "fit --data @.csv --formula CRIME~INC --time CP --weights %v{period}.csv|no file matches",
        "fit --data @.csv --formula CRIME~INC --time CP --weights %w{period}.csv --residuals %w2.csv|input",
        SIMULATE + "%links.csv --out-weights %out.gal|needs one matrix",
        SIMULATE + "%w1.csv --absent gone|needs --absent-share"
      })
  void wrongUseIsRefused(String command, String words) {
    Run run = Run.in(folder, command);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }
}
