package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whether intervals cover under correlated errors. With -Dspillover.draws=1000 it writes the
 * manual's figures to target/coverage.txt.
 */
class CorrelatedCoverageTest {
  private static final int DRAWS = Integer.getInteger("spillover.draws", 200);

  /** Three Monte Carlo errors. */
  private static final double SLACK = 3 * Math.sqrt(0.92 * 0.08 / DRAWS);

  private static final Weights SMALL = Draws.rook(10).rowNormalized();
  private static final Weights WIDE = Draws.rook(20).rowNormalized();
  private static final int SIDE = 30;
  private static final Weights MAP = Draws.rook(SIDE).rowNormalized();

  private static Arguments row(String name, Simulation truth, Model model, Weights w) {
    return Arguments.of(
        name,
        (IntFunction<Fit>)
            seed ->
                model
                    .id("id")
                    .threads(1)
                    .fitSystem(truth.seed(seed).draw(w), w)
                    .equations()
                    .get(0));
  }

  static Stream<Arguments> overTime() {
    Function<String, Simulation> serial =
        lags -> Simulation.of("x=1" + lags).periods(6).serialCorrelation(0.8).errors("skewed");
    Function<ModelType, Model> byUnit =
        type -> Model.of(type, "y ~ x").time("period").vcov(Vcov.cluster());
    Model sar = byUnit.apply(ModelType.SAR);
    Simulation lag = serial.apply(", rho=.4");
    return Stream.of(
        row("unit ols", serial.apply(""), byUnit.apply(ModelType.OLS), SMALL),
        row("unit sar 2sls", lag, sar, SMALL),
        row("unit sar gmm", lag, sar.estimator(Estimator.GMM), SMALL),
        row("unit sar ml", lag, sar.estimator(Estimator.ML), SMALL),
        row("unit sem ml", serial.apply(", lambda=.5"), byUnit.apply(ModelType.SEM), SMALL),
        row(
            "unit sdem ml",
            serial.apply(", W.x=.5, lambda=.5").effects(Effects.BOTH),
            byUnit.apply(ModelType.SDEM).effects(Effects.BOTH),
            SMALL),
        row("unit sac ml", serial.apply(", rho=.4, lambda=.5"), byUnit.apply(ModelType.SAC), WIDE),
        row(
            "unit system 2sls",
            lag.equation("v: z=1, y=.3").errorCorrelation(0.5),
            sar.equation("v ~ z + y"),
            SMALL),
        row(
            "unit dynamic 2sls",
            Simulation.of("x=1, rho=.4, tau=.3").periods(8).errors("heteroskedastic"),
            sar.dynamic(),
            SMALL),
        row(
            "unit dynamic gmm",
            Simulation.of("x=1, rho=.4, tau=.3").periods(8).errors("heteroskedastic"),
            sar.dynamic().estimator(Estimator.GMM),
            SMALL));
  }

  static Stream<Arguments> inRegions() {
    Function<String, Simulation> shared = lags -> Simulation.of("x=1" + lags).clusters(100);
    Function<ModelType, Model> byRegion =
        type -> Model.of(type, "y ~ x").vcov(Vcov.cluster("cluster"));
    Simulation lag = shared.apply(", rho=.4");
    Simulation shocks = Simulation.of("x=1, rho=.4").periods(60).clusters(2).serialCorrelation(0.3);
    return Stream.of(
        row("region ols", shared.apply(""), byRegion.apply(ModelType.OLS), MAP),
        row("region sar 2sls", lag, byRegion.apply(ModelType.SAR), MAP),
        row("region sar gmm", lag, byRegion.apply(ModelType.SAR).estimator(Estimator.GMM), MAP),
        row("region sem", shared.apply(", lambda=.5"), byRegion.apply(ModelType.SEM), MAP),
        row(
            "region sdem",
            shared.apply(", W.x=.5, lambda=.5"),
            byRegion.apply(ModelType.SDEM),
            MAP),
        row("region sac", shared.apply(", rho=.4, lambda=.5"), byRegion.apply(ModelType.SAC), MAP),
        row(
            "two-way sar",
            Simulation.of("x=1, rho=.4").periods(40).clusters(2).serialCorrelation(0.2),
            Model.sar("y ~ x").time("period").vcov(Vcov.cluster("id", "period")),
            SMALL),
        row(
            "driscoll-kraay sar",
            shocks,
            Model.sar("y ~ x").time("period").vcov(Vcov.driscollKraay()),
            SMALL));
  }

  static Stream<Arguments> inSpace() {
    Vcov near = Vcov.conley(5).coordinates("east", "north");
    BiFunction<Model, Integer, IntFunction<Fit>> fits =
        (model, periods) -> seed -> model.threads(1).fit(smoothed(seed, periods), MAP);
    Model sar = Model.sar("y ~ x");
    return Stream.of(
        Arguments.of("conley sar", fits.apply(sar.vcov(near), 1)),
        Arguments.of(
            "conley uniform sar",
            fits.apply(
                sar.vcov(Vcov.conley(3).coordinates("east", "north").kernel(Vcov.Kernel.UNIFORM)),
                1)),
        Arguments.of("conley sac", fits.apply(Model.sac("y ~ x").vcov(near), 1)),
        Arguments.of("conley panel sar", fits.apply(sar.periods(4).vcov(near), 4)),
        Arguments.of("conley lags sar", fits.apply(sar.periods(10).vcov(near.lags(1)), 10)));
  }

  /**
   * x and the errors each add half of their neighbours' draws to their own, so they are correlated
   * up to two steps away.
   */
  private static Table smoothed(int seed, int periods) {
    Draws draws = new Draws(seed * 7919L);
    int n = SIDE * SIDE;
    Supplier<double[]> field =
        () -> {
          double[] own = draws.normals(n);
          return Vectors.plusScaled(own, 2, MAP.lag(own, 1, 1));
        };
    double[] x = {};
    double[] y = {};
    for (int t = 0; t < periods; t++) {
      double[] now = field.get();
      x = Vectors.append(x, now);
      y = Vectors.append(y, Draws.solve(MAP, 0.4, Vectors.plusScaled(now, 1, field.get())));
    }
    return Table.builder()
        .add("y", y)
        .add("x", x)
        .add("east", IntStream.range(0, x.length).mapToDouble(row -> row % SIDE).toArray())
        .add(
            "north",
            IntStream.range(0, x.length).map(row -> row % n / SIDE).asDoubleStream().toArray())
        .build();
  }

  static void write(String line) throws IOException {
    if (Integer.getInteger("spillover.draws") != null) {
      Files.writeString(
          Path.of("target/coverage.txt"),
          line + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"overTime", "inRegions", "inSpace"})
  void intervalsCover(String name, IntFunction<Fit> draw) throws IOException {
    List<Fit> fits = IntStream.range(0, DRAWS).mapToObj(draw).toList();
    Map<String, Double> truth =
        Map.of("x", 1.0, "W.x", 0.5, "rho", 0.4, "lambda", 0.5, "tau", 0.3, "eta", 0.0);
    Map<String, Double> covered = new TreeMap<>();
    for (Estimate first : fits.get(0).coefficients()) {
      if (truth.containsKey(first.name()) && !Double.isNaN(first.stdError())) {
        double quantile =
            first.df().isPresent()
                ? TDistribution.of(first.df().getAsInt()).inverseSurvivalProbability(0.025)
                : 1.96;
        covered.put(
            first.name(),
            fits.stream()
                    .map(fit -> fit.coefficient(first.name()))
                    .filter(
                        each ->
                            Math.abs(each.estimate() - truth.get(each.name()))
                                < quantile * each.stdError())
                    .count()
                / (double) DRAWS);
      }
    }
    write(
        name
            + " "
            + covered
            + " warned "
            + fits.stream().filter(fit -> !fit.warnings().isEmpty()).count());
    assertThat(covered.values())
        .as(covered.toString())
        .isNotEmpty()
        .allMatch(share -> share > 0.92 - SLACK && share < 0.97 + SLACK / 2);
  }

  @Test
  void conleysLagsInAShortPanelEarnAWarning() {
    Model model =
        Model.sar("y ~ x").periods(4).vcov(Vcov.conley(5).coordinates("east", "north").lags(1));
    assertThat(model.fit(smoothed(1, 4), MAP).warnings())
        .anyMatch(each -> each.contains("leave lags() out"));
  }

  @ParameterizedTest
  @CsvSource({
    "'x=1, rho=.3',5",
    "'x=1, rho=.3',10",
    "'x=1, rho=.3, tau=0',6",
    "'x=1, rho=.3, tau=.5',6",
    "'x=.3, tau=.2',12"
  })
  void theSerialTestsKeepTheirSizeAndHavePower(String equation, int periods) throws IOException {
    Model plain = Model.sar("y ~ x").panel("id", "period").threads(1);
    Model model = equation.contains("tau") ? plain.dynamic() : plain;
    Simulation truth = Simulation.of(equation).periods(periods).errors("heteroskedastic");
    double size =
        IntStream.range(0, DRAWS)
                .filter(
                    seed ->
                        model
                                .robust()
                                .fit(truth.seed(seed).draw(SMALL), SMALL)
                                .test("serial-correlation")
                                .p()
                            < 0.05)
                .count()
            / (double) DRAWS;
    long warned =
        IntStream.range(0, 20)
            .filter(
                seed ->
                    model
                        .fit(truth.serialCorrelation(-0.6).seed(seed).draw(MAP), MAP)
                        .warnings()
                        .toString()
                        .contains("Vcov.cluster()"))
            .count();
    write("serial " + equation + " T=" + periods + " size " + size + " warned " + warned);
    assertThat(size).isCloseTo(0.05, within(Math.max(0.03, 3 * Math.sqrt(0.05 * 0.95 / DRAWS))));
    assertThat(warned).isGreaterThanOrEqualTo(18);
  }

  @ParameterizedTest
  @CsvSource({
    "x=1,y~x,OLS",
    "'x=1, z=1, u=-1',y~x+z+u,OLS",
    "'x=1, rho=.5',y~x,SAR",
    "'x=1, W.x=1',y~x,SLX",
    "'x=2, W.x=1, rho=.5',y~x,SDM"
  })
  void diagnoseKeepsItsSizeAndFindsTheModel(String equation, String formula, ModelType type)
      throws IOException {
    Simulation truth =
        Simulation.of(equation).periods(type == ModelType.OLS ? 30 : 10).serialCorrelation(0.8);
    Weights w = type == ModelType.OLS ? SMALL : WIDE;
    Model model = Model.ols(formula).panel("id", "period").vcov(Vcov.cluster()).threads(1);
    double right =
        IntStream.range(0, DRAWS)
                .filter(seed -> model.diagnose(truth.seed(seed).draw(w), w).advisedModel() == type)
                .count()
            / (double) DRAWS;
    write("diagnose " + equation + " right " + right);
    assertThat(right)
        .isBetween(
            type == ModelType.OLS ? 0.92 - SLACK / 2 : 0.8,
            type == ModelType.OLS ? 0.97 + SLACK / 4 : 1);
  }
}
