package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded studies of the panel estimators' coverage, and of the LM tests' size. */
class PanelSimulationTest {
  private static final int DRAWS = 400;

  private static Weights rook(int side) {
    return Draws.links(
            side * side,
            unit ->
                Draws.triangular(unit, side).filter(other -> Math.abs(other - unit) != side + 1))
        .rowNormalized();
  }

  @ParameterizedTest
  @CsvSource({
    "TWO_SLS,false,11",
    "GMM,false,11",
    "TWO_SLS,true,11",
    "GMM,true,11",
    "GMM,false,2",
    "GMM,true,2"
  })
  void intervalsCover(Estimator estimator, boolean robust, int periods) {
    boolean dynamic = periods > 2;
    PanelDraws source = new PanelDraws(1, rook(dynamic ? 10 : 20));
    source.unequal = robust;
    source.lags = dynamic ? source.lags : new double[] {0.3, 0, 0};
    Model model =
        Model.sar("y ~ x").periods(periods).effects(Effects.BOTH).estimator(estimator).threads(1);
    model = dynamic ? model.dynamic() : model;
    Coverage coverage =
        new Coverage(Map.of("x", 1.0, "rho", 0.3, "tau", 0.3, "eta", 0.1, "total x", 1 / 0.7));
    for (int draw = 0; draw < DRAWS; draw++) {
      coverage.add((robust ? model.robust() : model).fit(source.table(periods), source.w));
    }
    coverage.assertNominal();
  }

  @ParameterizedTest
  @CsvSource({"TWO_SLS,false", "TWO_SLS,true", "GMM,false", "GMM,true", "THREE_SLS,false"})
  void systemsImpactsCoverWithCorrelatedErrors(Estimator estimator, boolean robust) {
    PanelDraws source = new PanelDraws(2, rook(10));
    source.cross = new double[] {1, -1};
    source.errorCorrelation = 0.8;
    source.unequal = robust;
    Model model =
        Model.sar("y ~ v + x")
            .equation("v ~ y + z")
            .dynamic()
            .periods(11)
            .effects(Effects.BOTH)
            .estimator(estimator)
            .threads(1);
    Coverage coverage =
        new Coverage(Map.of("x", 1.0, "v", 1.0, "total x", 0.7 / 1.49, "total z", 1 / 1.49));
    for (int draw = 0; draw < DRAWS / 2; draw++) {
      coverage.add(
          (robust ? model.robust() : model)
              .fitSystem(source.table(11), source.w)
              .equations()
              .get(0));
    }
    coverage.assertNominal();
  }

  /** Only the conditional test keeps its size when the other lags are strong. */
  @ParameterizedTest
  @CsvSource({
    "0,0,0,rho,.068,.052,.055",
    "0,.5,0,rho,.213,.005,.052",
    ".4,.4,0,eta,1,.310,.042",
    ".4,0,.2,tau,.952,.038,.045"
  })
  void lmTestsRejectATrueNullAtTheirKnownRates(
      double rho,
      double tau,
      double eta,
      String tested,
      double plain,
      double adjusted,
      double conditional) {
    PanelDraws source = new PanelDraws(3, rook(10));
    source.lags = new double[] {rho, tau, eta};
    Model model = Model.ols("y ~ x").dynamic().periods(11).effects(Effects.BOTH).threads(1);
    List<Diagnostics> all =
        Stream.generate(() -> model.diagnose(source.table(11), source.w)).limit(600).toList();
    Map.of("", plain, "adjusted-", adjusted, "conditional-", conditional)
        .forEach(
            (kind, known) -> {
              double rate =
                  all.stream()
                          .filter(found -> found.test(kind + "gmm-lm-" + tested).p() < 0.05)
                          .count()
                      / 600.0;
              // Both rates are from 600 draws.
              double pooled = (rate + known) / 2;
              assertThat(rate)
                  .as(kind)
                  .isCloseTo(known, within(3 * Math.sqrt(2 * pooled * (1 - pooled) / 600)));
            });
  }
}
