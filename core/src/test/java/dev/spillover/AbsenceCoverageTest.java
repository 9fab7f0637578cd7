package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Bias and coverage with absent rows, under large unit effects that are alike among neighbours.
 * Each fit meets a tenth and a quarter of the rows absent, under fixed and under changing weights.
 * With {@code -Dspillover.draws=1000} it judges each of those alone, and writes the manual's table.
 */
class AbsenceCoverageTest {
  private static final int DRAWS = Integer.getInteger("spillover.draws", 100);
  private static final int ENOUGH_ALONE = 1000;
  private static final int PERIODS = 6;
  private static final double TRUTH = 0.5;

  private record Design(
      ModelType type, Estimator method, Absence drawn, double share, boolean changing) {
    /** A quarter unobserved leaves few complete rows, so that needs more units. */
    Weights weights() {
      int side = drawn == Absence.UNOBSERVED && share > 0.2 ? 14 : 9;
      Weights rook = Draws.rook(side).rowNormalized();
      Weights directed = new Draws(1).directed(side * side).rowNormalized();
      return changing
          ? Weights.byPeriod(
              IntStream.rangeClosed(1, PERIODS)
                  .boxed()
                  .collect(Collectors.toMap(t -> "" + t, t -> t % 2 == 0 ? directed : rook)))
          : rook;
    }

    List<Estimate> estimates(Absence assumed) {
      String name = type == ModelType.SAR ? "rho" : "lambda";
      Weights w = weights();
      Simulation truth =
          Simulation.of("y: x=1, " + name + "=" + TRUTH)
              .periods(PERIODS)
              .effects(Effects.BOTH)
              .effectDraws("normal(3)")
              .effectDependence(0.9)
              .absent(drawn, share)
              .threads(1);
      Model model =
          Model.of(type, "y ~ x")
              .panel("id", "period")
              .effects(Effects.BOTH)
              .estimator(method)
              .absent(assumed)
              .threads(1);
      long firstSeed = Math.round(100 * share) * 1_000_000 + (changing ? 500_000 : 0);
      return IntStream.range(0, DRAWS)
          .parallel()
          .mapToObj(draw -> model.fit(truth.seed(firstSeed + draw).draw(w), w).coefficient(name))
          .toList();
    }
  }

  private static double mean(List<Estimate> all, ToDoubleFunction<Estimate> value) {
    return all.stream().mapToDouble(value).average().orElseThrow();
  }

  private static double bias(List<Estimate> all) {
    return mean(all, each -> each.estimate() - TRUTH);
  }

  private static double coverage(List<Estimate> all) {
    return mean(all, each -> Math.abs(each.estimate() - TRUTH) <= 1.96 * each.stdError() ? 1 : 0);
  }

  private static void assertCovers(List<Estimate> all) {
    assertThat(Math.abs(bias(all))).isLessThan(mean(all, Estimate::stdError) / 4);
    assertThat(coverage(all)).isBetween(0.92, 0.98);
  }

  @ParameterizedTest
  @CsvSource({
    "SAR, ML, UNOBSERVED",
    "SAR, TWO_SLS, UNOBSERVED",
    "SEM, ML, UNOBSERVED",
    "SAR, ML, GONE",
    "SAR, TWO_SLS, GONE",
    "SEM, ML, GONE"
  })
  void theMatchingAssumptionIsUnbiasedAndCovers(ModelType type, Estimator method, Absence absence)
      throws IOException {
    List<Estimate> pooled = new ArrayList<>();
    boolean takesChanging = type == ModelType.SAR || absence == Absence.GONE;
    for (boolean changing : takesChanging ? List.of(false, true) : List.of(false)) {
      for (double share : new double[] {0.1, 0.25}) {
        Design design = new Design(type, method, absence, share, changing);
        List<Estimate> own = design.estimates(absence);
        pooled.addAll(own);
        if (DRAWS >= ENOUGH_ALONE) {
          CorrelatedCoverageTest.write(
              String.format(
                  Locale.ROOT, "%s: %.3f, %.1f%%", design, bias(own), 100 * coverage(own)));
          assertCovers(own);
        }
      }
    }
    assertCovers(pooled);
  }

  @Test
  void takingUnobservedUnitsForGoneIsFarOff() {
    assertThat(
            bias(
                new Design(ModelType.SAR, Estimator.ML, Absence.UNOBSERVED, 0.1, false)
                    .estimates(Absence.GONE)))
        .isLessThan(-0.2);
  }
}
