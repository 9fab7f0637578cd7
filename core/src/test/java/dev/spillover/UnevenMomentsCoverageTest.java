package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Quick forms of the simulations that the manual reports for GMM and 3SLS on uneven samples. */
class UnevenMomentsCoverageTest {
  private static final int DRAWS = 150;
  private static final Map<String, Double> TRUTH =
      Map.of("x", 1.0, "rho", 0.3, "tau", 0.3, "eta", 0.1, "v", 0.4);

  private static Model model(String formula, UnevenDraws draws) {
    return Model.sar(formula)
        .panel("id", "period")
        .effects(draws.effects)
        .absent(draws.absence)
        .threads(1);
  }

  private static double squaredError(Fit fit) {
    return Math.pow(fit.coefficient("rho").estimate() - 0.3, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "GONE, 0.1, 14, 3, UNIT, false, false",
    "GONE, 0.25, 6, 30, BOTH, false, false",
    "GONE, 0.25, 12, 6, BOTH, true, true",
    "UNOBSERVED, 0.1, 16, 6, BOTH, true, false",
    "UNOBSERVED, 0.25, 26, 6, UNIT, false, true"
  })
  void dynamicGmmCoversAndIsMorePreciseThanTwoStages(
      Absence absence,
      double share,
      int side,
      int periods,
      Effects effects,
      boolean changing,
      boolean robust) {
    Weights rook = Draws.rook(side).rowNormalized();
    UnevenDraws draws =
        new UnevenDraws(
            periods,
            List.of(changing ? List.of(rook, Draws.lattice(side).rowNormalized()) : List.of(rook)));
    draws.absence = absence;
    draws.share = share;
    draws.effects = effects;
    draws.skewed = periods == 3;
    Model model = model("y ~ x", draws).dynamic();
    if (robust) {
      draws.spread =
          (unit, period) -> (unit < side * side / 2 ? 0.5 : 1.3) * (period % 3 == 0 ? 1.5 : 0.7);
      model = model.robust();
    }
    Weights[] w = draws.weights();
    Coverage coverage = new Coverage(TRUTH);
    double gain = 0;
    for (int seed = 0; seed < DRAWS; seed++) {
      Table table = draws.table(seed);
      Fit fit = model.estimator(Estimator.GMM).fit(table, w);
      coverage.addCoefficients(fit);
      coverage.add(fit.test("overidentification"));
      gain += squaredError(model.fit(table, w)) - squaredError(fit);
    }
    coverage.assertNominal();
    assertThat(gain).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"GMM, GONE, 0.25", "THREE_SLS, GONE, 0.25", "THREE_SLS, UNOBSERVED, 0.1"})
  void systemsCover(Estimator method, Absence absence, double share) {
    UnevenDraws draws = new UnevenDraws(4, List.of(List.of(Draws.rook(12).rowNormalized())));
    draws.absence = absence;
    draws.share = share;
    draws.tau = 0;
    draws.eta = 0;
    draws.cross = 0.4;
    Model model = model("y ~ v + x", draws).equation("v ~ y + z").estimator(method);
    Coverage coverage = new Coverage(TRUTH);
    for (int seed = 0; seed < DRAWS; seed++) {
      coverage.addCoefficients(
          model.fitSystem(draws.table(seed), draws.weights()).equations().get(0));
    }
    coverage.assertNominal();
  }
}
