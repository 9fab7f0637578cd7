package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spillover.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PanelTest {
  private static final Model DYNAMIC = Model.sar("y ~ x").dynamic().effects(Effects.BOTH);

  private static double[] estimates(Fit fit) {
    return fit.coefficients().stream().mapToDouble(Estimate::estimate).toArray();
  }

  /** Rows that do not sum to 1, and one-way links, leave no short cut open. */
  @ParameterizedTest
  @CsvSource({"UNIT,false", "UNIT,true", "BOTH,false", "BOTH,true", "TIME,false", "TIME,true"})
  void gmmEqualsTheDenseComputation(Effects effects, boolean robust) {
    PanelDraws source =
        new PanelDraws(1, new Draws(2).directed(25).normalized(Normalization.SPECTRAL));
    source.effects = effects != Effects.TIME;
    Table table = source.table(7);
    Model model = DYNAMIC.effects(effects).periods(7);
    Fit fit = (robust ? model.robust() : model).fit(table, source.w);
    Dense want = new DensePanel(table, Dense.from(source.w), effects, robust).estimate();
    assertThat(estimates(fit)).containsExactly(want.column(0), within(1e-8));
    for (int i = 0; i < 4; i++) {
      assertThat(fit.covariance()[i])
          .containsExactly(Arrays.copyOfRange(want.a[i], 1, 5), within(1e-9));
    }
  }

  private static Table longForm(Table table, int units, int[] rows) {
    Table.Builder builder =
        Table.builder()
            .add("unit", Arrays.stream(rows).mapToDouble(row -> row % units).toArray())
            .add(
                "year",
                Arrays.stream(rows).mapToDouble(row -> 1990 + Math.floorDiv(row, units)).toArray());
    table
        .columnNames()
        .forEach(name -> builder.add(name, Vectors.gather(table.numbers(name), rows)));
    return builder.build();
  }

  /** Long enough for several stripes of periods, and for BLAS. */
  @Test
  void rowOrderAndThreadsDoNotMatterAndStripesAgreeWithOnePass() {
    PanelDraws source = new PanelDraws(3, Draws.lattice(10).rowNormalized());
    Table table = source.table(4001);
    Fit byPosition = DYNAMIC.periods(4001).threads(1).fit(table, source.w);
    int[] shuffled =
        IntStream.range(0, table.rowCount())
            .map(row -> (int) (row * 7919L % table.rowCount()))
            .toArray();
    Fit byId =
        DYNAMIC.panel("unit", "year").threads(3).fit(longForm(table, 100, shuffled), source.w);
    assertThat(byId.coefficients()).isEqualTo(byPosition.coefficients());
    assertThat(estimates(byId)).containsExactly(new double[] {1, 0.3, 0.3, 0.1}, within(0.01));
    // The residuals come from a pass without stripes, and forward deviations keep their length.
    double[] residuals = byId.residuals();
    assertThat(Vectors.dot(residuals, residuals) / (99 * 3999))
        .isCloseTo(byId.sigma2(), within(1e-11));
    assertThat(residuals[0]).isEqualTo(byPosition.residuals()[shuffled[byId.rows()[0]] - 100]);
  }

  @Test
  void systemsImpactsAndResponseEqualTheBlockMatrices() {
    PanelDraws source =
        new PanelDraws(4, new Draws(5).directed(20).normalized(Normalization.SPECTRAL));
    source.cross = new double[] {0.8, -0.6};
    SystemFit fit =
        Model.sar("y ~ v + x")
            .equation("v ~ y + z")
            .dynamic()
            .periods(40)
            .effects(Effects.BOTH)
            .fitSystem(source.table(40), source.w);
    double[] theta =
        Vectors.append(estimates(fit.equations().get(0)), estimates(fit.equations().get(1)));
    Dense w = Dense.from(source.w);
    Dense gradient =
        Dense.columns(
                IntStream.range(0, 10)
                    .mapToObj(
                        j ->
                            Vectors.plusScaled(
                                effectsOfZOnY(
                                    Vectors.plusScaled(theta, 1e-5, Dense.identity(10).a[j]), w),
                                -1,
                                effectsOfZOnY(
                                    Vectors.plusScaled(theta, -1e-5, Dense.identity(10).a[j]), w)))
                    .toArray(double[][]::new))
            .scaled(5e4);
    Dense variance = gradient.times(new Dense(fit.covariance())).times(gradient.transposed());
    Impact impact = fit.equations().get(0).impacts().get(1);
    Impact longRun = impact.longRun().orElseThrow();
    List<Estimate> got =
        List.of(
            impact.direct(),
            impact.total(),
            longRun.direct(),
            longRun.total(),
            fit.equations().get(0).response("z", 2).get(2));
    for (int i = 0; i < got.size(); i++) {
      assertThat(got.get(i).estimate()).isCloseTo(effectsOfZOnY(theta, w)[i], within(1e-7));
      assertThat(got.get(i).stdError())
          .isCloseTo(Math.sqrt(variance.a[i][i]), withinPercentage(1e-3));
    }
  }

  /** Direct and total, now and in the long run, and the mean response two periods on. */
  private static double[] effectsOfZOnY(double[] theta, Dense w) {
    int n = w.rows();
    Dense now =
        Dense.of(
            2 * n,
            2 * n,
            (i, j) ->
                i / n == j / n
                    ? theta[i / n * 5 + 2] * w.a[i % n][j % n]
                    : i % n == j % n ? theta[i / n * 5] : 0);
    Dense past =
        Dense.of(
            2 * n,
            2 * n,
            (i, j) ->
                i / n == j / n
                    ? (i == j ? theta[i / n * 5 + 3] : 0) + theta[i / n * 5 + 4] * w.a[i % n][j % n]
                    : 0);
    Dense inverse = now.filter(1).inverse();
    List<Dense> blocks =
        Stream.of(
                inverse,
                now.plus(1, past).filter(1).inverse(),
                inverse.times(past).times(inverse).times(past).times(inverse))
            .map(whole -> Dense.of(n, n, (i, j) -> whole.a[i][n + j] * theta[6] / n))
            .toList();
    return new double[] {
      blocks.get(0).trace(),
      blocks.get(0).sum(),
      blocks.get(1).trace(),
      blocks.get(1).sum(),
      blocks.get(2).sum()
    };
  }

  @Test
  void crossSectionOfASystemIsTwoStageWithTheOtherResponseEndogenous() {
    PanelDraws source = new PanelDraws(6, Draws.lattice(10).rowNormalized());
    source.lags = new double[] {0.3, 0, 0};
    source.cross = new double[] {0.5, -0.5};
    Table table = source.table(1);
    Model model = Model.sar("y ~ v + x").estimator(Estimator.TWO_SLS);
    for (Model each : List.of(model, model.robust())) {
      Fit want = each.endogenous("v").instruments("z").fit(table, source.w);
      Fit got = each.equation("v ~ y + z").fitSystem(table, source.w).equations().get(0);
      assertThat(estimates(got)).containsExactly(estimates(want), within(1e-10));
      assertThat(got.covariance()[3]).containsExactly(want.covariance()[3], within(1e-10));
      assertThat(got.pseudoR2()).isCloseTo(want.pseudoR2(), within(1e-10));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void unstableEstimatesKeepOnlyTheirShortRunImpacts(boolean directed) {
    PanelDraws source =
        new PanelDraws(
            7, (directed ? new Draws(8).directed(36) : Draws.lattice(6)).rowNormalized());
    source.lags = new double[] {0.3, 0.95, -0.2};
    Fit fit = DYNAMIC.periods(30).fit(source.table(30), source.w);
    assertThat(fit.warnings())
        .anyMatch(warning -> warning.contains("unstable, with the spectral radius 1.0"));
    assertThat(fit.impacts()).singleElement().matches(impact -> impact.longRun().isEmpty());
  }

  @Test
  void faultsOfThePanelAreRefusedByName() {
    PanelDraws source = new PanelDraws(9, Draws.lattice(5).rowNormalized());
    Table table = source.table(6);
    Function<IntStream, Table> rows = chosen -> longForm(table, 25, chosen.toArray());
    Model model = DYNAMIC.panel("unit", "year");
    Table gap = rows.apply(IntStream.range(0, 150).filter(row -> row != 57));
    assertThatThrownBy(() -> model.refuseMissing().fit(gap, source.w))
        .hasMessageContainingAll("unit 7 in year 1992", "dropMissing()");
    assertThat(model.dropMissing().fit(gap, source.w).observations()).isEqualTo(24 * 5);
    assertThatThrownBy(
            () ->
                model.fit(
                    rows.apply(IntStream.rangeClosed(0, 150).map(row -> row == 150 ? 57 : row)),
                    source.w))
        .hasMessageContainingAll("unit 7 in year 1992", "index 57", "index 150");
    assertThatThrownBy(
            () ->
                model.fit(
                    rows.apply(IntStream.range(0, 150).filter(row -> row / 25 != 2)), source.w))
        .hasMessageContaining("skips from year 1991 to 1993");
    assertThatThrownBy(() -> model.fit(rows.apply(IntStream.range(0, 50)), source.w))
        .hasMessageContaining("too few periods");
    assertThatThrownBy(() -> model.omit("eta2").fit(rows.apply(IntStream.range(0, 150)), source.w))
        .hasMessageContaining("did you mean eta?");
    assertThatThrownBy(
            () -> Model.sar("y ~ v").equation("v ~ y").dynamic().periods(6).fit(table, source.w))
        .hasMessageContaining("fitSystem");
    assertThatThrownBy(
            () ->
                Model.sar("y ~ v")
                    .equation("v ~ y")
                    .periods(6)
                    .estimator(Estimator.GMM)
                    .fitSystem(table, source.w))
        .hasMessageContaining("the equation of y is not identified");
  }

  @Test
  void regressorsThatTheEffectsAbsorbAreDropped() {
    PanelDraws source = new PanelDraws(10, Draws.lattice(5).rowNormalized());
    Table table = longForm(source.table(8), 25, IntStream.range(0, 200).toArray());
    Fit fit =
        Model.sar("y ~ sqrt(unit) + x + log(year)")
            .dynamic()
            .effects(Effects.BOTH)
            .panel("unit", "year")
            .fit(table, source.w);
    assertThat(String.join(" ", fit.warnings())).contains("dropped sqrt(unit), log(year)");
    assertThat(estimates(fit))
        .containsExactly(
            estimates(DYNAMIC.panel("unit", "year").fit(table, source.w)), within(1e-9));
  }

  @Test
  void largeOneWayWeightsAreProvedStableByABound() {
    Draws draws = new Draws(11);
    Weights w = draws.directed(6000).rowNormalized();
    double[] x = draws.normals(6 * 6000);
    double[] y = Vectors.plusScaled(x, 1, draws.normals(x.length));
    for (int t = 1; t < 6; t++) {
      double[] past = Arrays.copyOfRange(y, (t - 1) * 6000, t * 6000);
      double[] next =
          Vectors.plusScaled(Arrays.copyOfRange(y, t * 6000, (t + 1) * 6000), -0.4, w.lag(past));
      System.arraycopy(next, 0, y, t * 6000, 6000);
    }
    Fit fit = DYNAMIC.periods(6).fit(Table.builder().add("y", y).add("x", x).build(), w);
    assertThat(fit.details().get("Stability")).containsPattern("at most 0.(3[5-9]|4[0-4])");
    assertThat(fit.impacts().get(0).longRun().orElseThrow().total().estimate())
        .isCloseTo(1 / 1.4, within(0.05));
  }

  @Test
  void withinTransformWarnsOfItsBiasAndHasAFirstStageOnlyForRho() {
    PanelDraws source = new PanelDraws(12, Draws.lattice(20).rowNormalized());
    Fit fit =
        DYNAMIC
            .periods(6)
            .estimator(Estimator.TWO_SLS)
            .transform(Transform.WITHIN)
            .fit(source.table(6), source.w);
    assertThat(fit.coefficient("tau").estimate()).isLessThan(0.25);
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("biased by order 1/T"));
    assertThat(fit.tests())
        .extracting(TestResult::name)
        .startsWith("overidentification", "first-stage-rho", "anselin-kelejian");
  }
}
