package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** How often the tests on uneven samples reject, and what a diagnosis advises. */
class UnevenRatesTest {
  private static final Simulation LAG = Simulation.of("x=1, rho=0.4");
  private static final Model SAR = Model.sar("y ~ x");
  private static final Model BY_INSTRUMENTS = SAR.estimator(Estimator.TWO_SLS);
  private static final Model OLS = Model.ols("y ~ x");

  private static final Set<String> OF_ERRORS =
      Set.of(
          "anselin-kelejian",
          "lm-residuals",
          "period-effects",
          "serial-correlation",
          "variance-by-neighbours",
          "koenker");

  private static <T> Stream<T> draws(
      UnevenDesign design,
      int side,
      int count,
      Simulation truth,
      double rho,
      BiFunction<Table, Weights, T> work) {
    Weights w = design.weights(side, false);
    return IntStream.rangeClosed(1, count)
        .mapToObj(seed -> work.apply(design.draw(truth, rho, w, seed), w));
  }

  /**
   * With absorbed effects the test of serial correlation errs on the safe side, which another test
   * covers.
   */
  private static void assertNominal(
      UnevenDesign design, Stream<List<TestResult>> draws, Predicate<String> chosen) {
    Coverage coverage = new Coverage(Map.of());
    draws
        .flatMap(List::stream)
        .filter(
            test ->
                chosen.test(test.name())
                    && !(design.absorbs() && test.name().equals("serial-correlation")))
        .forEach(coverage::add);
    coverage.assertNominal();
  }

  @ParameterizedTest
  @EnumSource
  void aFitsTestsKeepTheirSize(UnevenDesign design) {
    for (Model model : List.of(BY_INSTRUMENTS, SAR)) {
      assertNominal(
          design,
          draws(
              design,
              design.isPanel() ? 8 : 6,
              100,
              LAG,
              0.4,
              (table, w) -> design.model(model).fit(table, w).tests()),
          OF_ERRORS::contains);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TENTH_UNOBSERVED", "QUARTER_GONE", "CHANGING"})
  void soDoThoseOfADynamicFit(UnevenDesign design) {
    Weights w = design.weights(12, true);
    Simulation truth = Simulation.of("x=1, rho=0.3, tau=0.3");
    assertNominal(
        design,
        IntStream.rangeClosed(1, 100)
            .mapToObj(
                seed ->
                    design.model(SAR).dynamic().fit(design.asGiven(truth, 0, w, seed), w).tests()),
        OF_ERRORS::contains);
  }

  @ParameterizedTest
  @EnumSource
  void soDoThoseOfADiagnosis(UnevenDesign design) {
    assertNominal(
        design,
        draws(
            design,
            design.isPanel() ? 8 : 6,
            100,
            Simulation.of("x=1"),
            0,
            (table, w) -> design.model(OLS).diagnose(table, w).tests()),
        name -> !name.equals("moran-response"));
  }

  private static Fit fit(UnevenDesign design, Model model, Simulation truth) {
    return draws(
            design,
            design == UnevenDesign.QUARTER_UNOBSERVED ? 24 : 14,
            1,
            truth,
            0.4,
            (table, w) -> design.model(model).fit(table, w))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "TENTH_UNOBSERVED, SDEM, SEM",
    "QUARTER_UNOBSERVED, SEM,",
    "QUARTER_GONE, SAC, SDEM",
    "CHANGING, SAC, SDEM",
    "ABSORBED, SAC, SDEM"
  })
  void spatialErrorsAreFoundAndTheRemedyCanBeFitted(
      UnevenDesign design, ModelType first, ModelType second) {
    Simulation truth = Simulation.of("x=3, rho=0.4, lambda=0.6");
    for (Model model : List.of(BY_INSTRUMENTS, SAR)) {
      Model both = design.isPanel() ? model.effects(Effects.BOTH) : model;
      String models =
          Words.option(first) + (second == null ? "$" : ".* and " + Words.option(second));
      assertThat(fit(design, both, truth).warnings())
          .anySatisfy(
              text ->
                  assertThat(text.replace("()", "").toLowerCase(Locale.ROOT))
                      .containsPattern("still spatially.*compare .*" + models));
    }
    assertThat(fit(design, Model.of(first, "y ~ x"), truth).coefficient("lambda").p())
        .isLessThan(0.01);
  }

  @ParameterizedTest
  @EnumSource(names = {"TENTH_UNOBSERVED", "QUARTER_GONE", "REGION_YEARS"})
  void serialCorrelationIsFoundOnlyWhereItIs(UnevenDesign design) {
    assertThat(fit(design, BY_INSTRUMENTS, LAG).test("serial-correlation").p()).isGreaterThan(0.01);
    assertThat(fit(design, BY_INSTRUMENTS, LAG.serialCorrelation(0.5)).warnings())
        .anyMatch(text -> text.contains("serially correlated"));
  }

  @Test
  void theRemediesAreThoseOfAnUnevenSample() {
    assertThat(
            fit(
                    UnevenDesign.TENTH_GONE,
                    Model.sem("y ~ x"),
                    Simulation.of("x=1, lambda=0.4").serialCorrelation(0.5))
                .warnings())
        .anyMatch(
            text ->
                text.contains("serially correlated") && text.endsWith("in ols, slx, sar or sdm"));
    assertThat(fit(UnevenDesign.QUARTER_GONE, SAR, LAG.effects(Effects.BOTH)).warnings())
        .anyMatch(text -> text.contains("share shocks"));
    assertThat(
            fit(UnevenDesign.ABSORBED, Model.sar("y ~ x + I(x^2)"), LAG.errors("heteroskedastic"))
                .warnings())
        .anyMatch(text -> text.contains("Koenker") && text.contains("TWO_SLS"));
    assertThat(fit(UnevenDesign.CHANGING, SAR, LAG.errors("by-neighbours")).warnings())
        .anyMatch(text -> text.contains("follows the neighbours") && text.contains("TWO_SLS"));
  }

  @Test
  void dummiesForThePeriodsLeaveNoShocks() {
    assertThat(
            fit(
                    UnevenDesign.TENTH_GONE,
                    Model.ols("y ~ x + factor(period)"),
                    LAG.effects(Effects.BOTH))
                .test("period-effects")
                .p())
        .isEqualTo(1);
    assertThat(fit(UnevenDesign.REGION_YEARS, OLS, LAG).tests())
        .noneMatch(test -> test.name().equals("period-effects"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "OLS; x=1",
        "SLX; x=1, W.x=1",
        "SAR; x=1, rho=0.4",
        "SDM; x=1, W.x=1, rho=0.4",
        "SEM; x=1, lambda=0.4",
        "SDEM; x=2, W.x=-2, lambda=0.4",
        "SAC; x=3, rho=0.4, lambda=0.4"
      })
  void theAdviceIsMostlyTheTrueModel(ModelType type, String equation) {
    long right =
        Stream.of(UnevenDesign.QUARTER_GONE, UnevenDesign.CHANGING)
            .flatMap(
                design ->
                    draws(
                        design,
                        10,
                        10,
                        Simulation.of(equation),
                        0,
                        (table, w) -> design.model(OLS).diagnose(table, w).advisedModel()))
            .filter(type::equals)
            .count();
    assertThat(right).isGreaterThanOrEqualTo(16);
  }

  @Test
  void whereUnitsAreUnobservedTheAdviceLosesItsLambda() {
    UnevenDesign design = UnevenDesign.TENTH_UNOBSERVED;
    Weights w = design.weights(18, false);
    Diagnostics found =
        design
            .model(OLS)
            .diagnose(design.draw(Simulation.of("x=3, rho=0.4, lambda=0.5"), 0, w, 1), w);
    assertThat(found.advisedModel()).isEqualTo(ModelType.SAR);
    assertThat(found.advice()).contains("sac cannot be fitted", "sar by 2SLS");
    Table errors = design.draw(Simulation.of("x=1, lambda=0.5"), 0, w, 1);
    assertThat(design.model(OLS).diagnose(errors, w).advisedModel()).isEqualTo(ModelType.SEM);
    assertThat(design.model(OLS).absorb("period").diagnose(errors, w).advisedModel())
        .isEqualTo(ModelType.OLS);
  }

  @ParameterizedTest
  @EnumSource(names = {"TENTH_UNOBSERVED", "QUARTER_GONE", "CHANGING"})
  void aDynamicPanelKeepsTheLagsThatItHas(UnevenDesign design) {
    Weights w = design.weights(20, true);
    assertThat(
            IntStream.rangeClosed(1, 20)
                .mapToObj(
                    seed -> design.asGiven(Simulation.of("x=4, rho=0.3, tau=0.4"), 0, w, seed))
                .map(table -> design.model(OLS).dynamic().diagnose(table, w))
                .filter(
                    found ->
                        found.advisedModel() == ModelType.SAR
                            && found.advisedOmissions().equals(List.of("eta"))))
        .hasSizeGreaterThanOrEqualTo(15);
  }

  @Test
  void weakInstrumentsRuleOutNoLag() {
    UnevenDesign design = UnevenDesign.TENTH_UNOBSERVED;
    Weights w = design.weights(12, true);
    Diagnostics found =
        design
            .model(OLS)
            .dynamic()
            .diagnose(design.draw(Simulation.of("x=1, rho=0.3, tau=0.3"), 0, w, 1), w);
    assertThat(found.advisedOmissions()).doesNotContain("tau");
    assertThat(found.advice()).contains("too weak to rule out");
  }
}
