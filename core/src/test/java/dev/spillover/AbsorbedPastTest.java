package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A dynamic model warns of absorbed effects just where they bias it. */
class AbsorbedPastTest {
  private static final int DRAWS = 40;

  /** Groups of units have an effect for each run of so many periods. */
  @ParameterizedTest
  @CsvSource({
    "4, 3, 0, true",
    "100, 3, 0, false",
    "4, 1, 0, false",
    "20, 1, 0.25, false",
    "2, 1, 0.25, true"
  })
  void theWarningComesWithTheBias(int units, int periods, double share, boolean biased) {
    UnevenDraws draws = new UnevenDraws(6, List.of(List.of(Draws.rook(20).rowNormalized())));
    draws.share = share;
    Model model =
        Model.sar("y ~ x")
            .panel("id", "period")
            .dynamic()
            .effects(Effects.BOTH)
            .absent(Absence.GONE)
            .absorb("group:era")
            .threads(1);
    double bias = 0;
    for (int seed = 0; seed < DRAWS; seed++) {
      Table drawn = draws.table(seed);
      Table.Builder table =
          Table.builder()
              .add(
                  "group",
                  Arrays.stream(drawn.numbers("id")).map(id -> Math.floor(id / units)).toArray())
              .add(
                  "era",
                  Arrays.stream(drawn.numbers("period"))
                      .map(t -> Math.ceil(t / periods))
                      .toArray());
      drawn.columnNames().forEach(name -> table.add(name, drawn.numbers(name)));
      Fit fit = model.fit(table.build(), draws.weights());
      assertThat(fit.warnings().stream().anyMatch(text -> text.contains("carry later errors")))
          .isEqualTo(biased);
      bias +=
          (fit.coefficient("tau").estimate() - draws.tau)
              / fit.coefficient("tau").stdError()
              / DRAWS;
    }
    assertThat(bias).isBetween(biased ? -2 : -0.5, biased ? -0.25 : 0.5);
  }
}
