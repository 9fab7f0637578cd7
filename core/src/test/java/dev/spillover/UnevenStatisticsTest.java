package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.estimate.NormalEstimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The tests on uneven samples against their formulas, with every matrix written out. */
class UnevenStatisticsTest {
  private static final Simulation TRUTH = Simulation.of("x=1, rho=0.3, lambda=0.2");
  private static final Percentage EXACT = withinPercentage(1e-4);

  /** A sample's fitted rows. */
  private static final class Written {
    final Table table;
    final Weights weights;
    final Model ols;
    final Model sar;

    /** Over the table's rows, and over all units in all periods where those act. */
    final Dense cut;

    final Dense acting;
    final int[] fitted;
    final int[] places;
    final Dense p;
    final Dense w;
    final double free;
    private final double[] id;
    private final double[] period;

    Written(UnevenDesign design, Effects effects) {
      weights = design.weights(5, false);
      table = design.draw(TRUTH, 0.3, weights, 3);
      UnaryOperator<Model> set =
          plain -> design.isPanel() ? design.model(plain).effects(effects) : design.model(plain);
      ols = set.apply(Model.ols("y ~ x"));
      sar = set.apply(Model.sar("y ~ x"));
      int rows = table.rowCount();
      int n = weights.size();
      id = table.numbers("id");
      period = design.isPanel() ? table.numbers("period") : Vectors.filled(rows, 1);
      Dense full = Dense.from(weights);
      Dense raw =
          Dense.of(
              rows, rows, (i, j) -> period[i] == period[j] ? full.a[(int) id[i]][(int) id[j]] : 0);
      double[] sums = Stream.of(raw.a).mapToDouble(Vectors::sum).toArray();
      cut = Dense.of(rows, rows, (i, j) -> raw.a[i][j] == 0 ? 0 : raw.a[i][j] / sums[i]);
      boolean unobserved =
          design == UnevenDesign.TENTH_UNOBSERVED || design == UnevenDesign.SKIPPED;
      fitted = IntStream.range(0, rows).filter(i -> !unobserved || sums[i] > 1 - 1e-9).toArray();
      int all = n * (int) Vectors.largest(period);
      acting =
          unobserved
              ? Dense.of(all, all, (i, j) -> i / n == j / n ? full.a[i % n][j % n] : 0)
              : cut;
      places =
          Arrays.stream(fitted)
              .map(i -> unobserved ? (int) ((period[i] - 1) * n + id[i]) : i)
              .toArray();
      w = among(cut, fitted);
      List<double[]> sets = new ArrayList<>(design.isPanel() ? List.of(id) : List.of());
      if (effects == Effects.BOTH) {
        sets.add(period);
      }
      if (design.absorbs()) {
        sets.add(Vectors.plusScaled(table.numbers("region"), 1000, period));
        sets.addAll(design.isPanel() ? List.of() : List.of(table.numbers("trade")));
      }
      p = without(Dense.identity(fitted.length), sets);
      free = p.trace();
    }

    static Dense among(Dense matrix, int[] kept) {
      return Dense.of(kept.length, kept.length, (i, j) -> matrix.a[kept[i]][kept[j]]);
    }

    /** A projection that also removes the dummies of these sets. */
    Dense without(Dense start, List<double[]> sets) {
      Dense rest = start;
      for (double[] set : sets) {
        for (double level : Arrays.stream(set).distinct().toArray()) {
          Dense d =
              rest.times(Dense.of(fitted.length, 1, (i, j) -> set[fitted[i]] == level ? 1 : 0));
          rest = d.dot(d) > 1e-9 ? rest.plus(-1 / d.dot(d), d.times(d.transposed())) : rest;
        }
      }
      return rest;
    }

    /** A column after so many lags, on the fitted rows and net of the effects. */
    Dense net(String name, int lags) {
      Dense column = Dense.columns(table.numbers(name));
      for (int k = 0; k < lags; k++) {
        column = cut.times(column);
      }
      return p.times(Dense.columns(Vectors.gather(column.column(0), fitted)));
    }

    /** These, after an intercept if there are no effects. */
    Dense regressors(Dense columns) {
      return free < fitted.length - 0.5
          ? columns
          : Dense.of(fitted.length, 1, (i, j) -> 1).beside(columns);
    }

    /** The variance of e'We. */
    double variance() {
      Dense k = p.times(w).times(p);
      return k.dot(k) + k.dot(k.transposed()) - 2 * k.trace() * k.trace() / free;
    }

    double errorScore(Dense e) {
      return free * e.dot(w.times(e)) / e.dot(e) - p.times(w).trace();
    }
  }

  static Stream<Arguments> samples() {
    return Stream.of(
        Arguments.of(UnevenDesign.TENTH_UNOBSERVED, Effects.BOTH),
        Arguments.of(UnevenDesign.QUARTER_GONE, Effects.UNIT),
        Arguments.of(UnevenDesign.TENTH_GONE, Effects.BOTH),
        Arguments.of(UnevenDesign.REGION_YEARS, Effects.UNIT),
        Arguments.of(UnevenDesign.ABSORBED, Effects.NONE),
        Arguments.of(UnevenDesign.SKIPPED, Effects.NONE));
  }

  private static double statistic(List<TestResult> tests, String name) {
    return tests.stream()
        .filter(test -> test.name().equals(name))
        .findFirst()
        .orElseThrow()
        .statistic();
  }

  @ParameterizedTest
  @MethodSource("samples")
  void theDiagnosis(UnevenDesign design, Effects effects) {
    Written s = new Written(design, effects);
    Diagnostics found = s.ols.diagnose(s.table, s.weights);
    Dense x = s.regressors(s.net("x", 0));
    Dense e = x.residual(s.net("y", 0));
    double sigma2 = e.dot(e) / s.free;
    double error = s.errorScore(e);
    Dense g = x.residual(s.net("y", 1).plus(-1, s.p.times(s.w).times(e)));
    Dense wx = x.residual(s.net("x", 1));
    assertThat(found.test("lm-error").statistic()).isCloseTo(error * error / s.variance(), EXACT);
    assertThat(found.test("lm-lag").statistic())
        .isCloseTo(
            Math.pow(error + e.dot(g) / sigma2, 2) / (s.variance() + g.dot(g) / sigma2), EXACT);
    // With one regressor, WXb is along WX.
    for (String name : List.of("lm-wx", "robust-lm-lag")) {
      assertThat(found.test(name).statistic())
          .isCloseTo(Math.pow(e.dot(wx), 2) / wx.dot(wx) / sigma2, EXACT);
    }
    Dense m = x.residual(s.p);
    Dense k = m.times(s.w).times(m);
    double df = m.trace();
    double ratio = e.dot(s.w.times(e)) / e.dot(e);
    double spread =
        (k.dot(k) + k.dot(k.transposed()) + k.trace() * k.trace()) / (df * (df + 2))
            - Math.pow(k.trace() / df, 2);
    assertThat(found.test("moran").statistic())
        .isCloseTo(ratio * s.fitted.length / s.w.sum(), EXACT);
    assertThat(found.test("moran").p())
        .isCloseTo(NormalEstimate.twoSidedP((ratio - k.trace() / df) / Math.sqrt(spread)), EXACT);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void anselinAndKelejian(UnevenDesign design, Effects effects) {
    Written s = new Written(design, effects);
    Dense z = s.regressors(s.net("x", 0).beside(s.net("y", 1)));
    Dense q = s.regressors(s.net("x", 0).beside(s.net("x", 1)).beside(s.net("x", 2)));
    Dense projected = q.times(q.regress(z));
    Dense e = s.net("y", 0).plus(-1, z.times(projected.regress(s.net("y", 0))));
    Dense a =
        z.transposed()
            .times(
                s.w
                    .plus(1, s.w.transposed())
                    .times(e)
                    .plus(-2 * s.p.times(s.w).trace() / s.free, e));
    double added =
        a.dot(projected.transposed().times(projected).inverse().times(a)) * s.free / e.dot(e);
    assertThat(
            statistic(
                s.sar.estimator(Estimator.TWO_SLS).fit(s.table, s.weights).tests(),
                "anselin-kelejian"))
        .isCloseTo(Math.pow(s.errorScore(e), 2) / (s.variance() + added), EXACT);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void spatialErrorsAfterTheAdjustedScore(UnevenDesign design, Effects effects) {
    Written s = new Written(design, effects);
    Fit fit = s.sar.fit(s.table, s.weights);
    Estimate rho = fit.coefficient("rho");
    Dense x = s.regressors(s.net("x", 0));
    Dense e = x.residual(s.net("y", 0).plus(-rho.estimate(), s.net("y", 1)));
    Dense whole = s.acting.times(s.acting.filter(rho.estimate()).inverse());
    Dense pg = s.p.times(Written.among(whole, s.places));
    double shared =
        s.p.times(s.w.plus(1, s.w.transposed())).times(pg).trace()
            - 2 * s.p.times(s.w).trace() * pg.trace() / s.free;
    double variance = rho.stdError() * rho.stdError();
    // The variance is (J - excess)/J², where J is the score's slope.
    double excess =
        design == UnevenDesign.TENTH_UNOBSERVED || design == UnevenDesign.SKIPPED
            ? s.p.dot(Written.among(whole.times(whole), s.places)) - pg.dot(pg.transposed())
            : 0;
    double inverseSlope = 2 * variance / (1 + Math.sqrt(1 - 4 * excess * variance));
    assertThat(statistic(fit.tests(), "lm-residuals"))
        .isCloseTo(
            Math.pow(s.errorScore(e), 2)
                / (s.variance() - shared * shared * (2 * inverseSlope - variance)),
            withinPercentage(0.05));
  }

  @Test
  void periodEffectsAndWooldridge() {
    Written s = new Written(UnevenDesign.QUARTER_GONE, Effects.UNIT);
    List<TestResult> tests = s.ols.fit(s.table, s.weights).tests();
    Dense e = s.net("x", 0).residual(s.net("y", 0));
    Dense rest = s.without(s.p, List.of(s.period)).times(e);
    assertThat(statistic(tests, "period-effects"))
        .isCloseTo(s.free * (1 - rest.dot(rest) / e.dot(e)), withinPercentage(0.01));

    // Each pair has its unit, x and z.
    List<double[]> pairs = new ArrayList<>();
    for (int i = 0; i < s.id.length; i++) {
      double unit = s.id[i];
      long rows = Arrays.stream(s.id).filter(other -> other == unit).count();
      for (int j = 0; j < s.id.length && rows > 2; j++) {
        if (s.id[j] == unit && s.period[j] == s.period[i] - 1) {
          pairs.add(new double[] {unit, e.a[j][0], e.a[i][0] + e.a[j][0] / (rows - 1)});
        }
      }
    }
    Dense ones = Dense.of(pairs.size(), 1, (i, j) -> 1);
    Dense x = ones.residual(Dense.of(pairs.size(), 1, (i, j) -> pairs.get(i)[1]));
    Dense z = ones.residual(Dense.of(pairs.size(), 1, (i, j) -> pairs.get(i)[2]));

    double[] byUnit = new double[s.weights.size()];
    IntStream.range(0, pairs.size())
        .forEach(i -> byUnit[(int) pairs.get(i)[0]] += x.a[i][0] * z.a[i][0]);
    assertThat(statistic(tests, "serial-correlation"))
        .isCloseTo(Math.pow(x.dot(z) / Vectors.norm(byUnit), 2), EXACT);
  }

  @Test
  void arellanoAndBondUseOnlyRunsOfRows() {
    UnevenDesign design = UnevenDesign.TENTH_GONE;
    Weights w = design.weights(6, true);
    Table table = design.draw(Simulation.of("x=1, tau=0.3"), 0, w, 1);
    Fit fit = design.model(Model.sar("y ~ x")).dynamic().omit("rho", "eta").fit(table, w);
    double[][] y = new double[36][9];
    double[][] x = new double[36][9];
    Stream.of(y).forEach(row -> Arrays.fill(row, Double.NaN));
    for (int row = 0; row < table.rowCount(); row++) {
      int unit = (int) table.numbers("id")[row];
      int t = (int) table.numbers("period")[row];
      y[unit][t] = table.numbers("y")[row];
      x[unit][t] = table.numbers("x")[row];
    }
    Dense e =
        Dense.of(
            36,
            8,
            (i, t) ->
                y[i][t + 1]
                    - fit.coefficient("tau").estimate() * y[i][t]
                    - fit.coefficient("x").estimate() * x[i][t + 1]);
    double[] byUnit =
        Stream.of(e.a)
            .mapToDouble(
                own ->
                    IntStream.range(3, 8)
                        .mapToDouble(t -> (own[t] - own[t - 1]) * (own[t - 2] - own[t - 3]))
                        .filter(Double::isFinite)
                        .sum())
            .toArray();
    assertThat(statistic(fit.tests(), "serial-correlation"))
        .isCloseTo(Math.pow(Vectors.sum(byUnit) / Vectors.norm(byUnit), 2), EXACT);
  }

  @Test
  void withoutEffectsKoenkersTestIsTheUsualOne() {
    Written s = new Written(UnevenDesign.SKIPPED, Effects.NONE);
    Dense x = s.regressors(s.net("x", 0));
    double[] e = x.residual(s.net("y", 0)).column(0);
    double[] squares = Vectors.product(e, e);
    Vectors.centre(squares);
    Dense left = x.residual(Dense.columns(squares));
    assertThat(s.ols.diagnose(s.table, s.weights).test("koenker").statistic())
        .isCloseTo(e.length * (1 - left.dot(left) / Vectors.dot(squares, squares)), EXACT);
  }

  /** So many rows are probed, and a balanced panel has the traces in closed form. */
  @Test
  void absorbingTheUnitsAndPeriodsGivesTheBalancedTests() {
    Weights w = Draws.lattice(25).rowNormalized();
    Table table = TRUTH.periods(9).effects(Effects.BOTH).draw(w);
    UnaryOperator<Model> balanced = model -> model.panel("id", "period").effects(Effects.BOTH);
    UnaryOperator<Model> absorbed =
        model -> model.panel("id", "period").effects(Effects.TIME).absorb("id");
    Model sar = Model.sar("y ~ x");
    Function<UnaryOperator<Model>, List<TestResult>> tests =
        effects ->
            Stream.of(
                    effects.apply(Model.ols("y ~ x")).diagnose(table, w).tests(),
                    effects.apply(sar).fit(table, w).tests(),
                    effects.apply(sar).estimator(Estimator.TWO_SLS).fit(table, w).tests())
                .flatMap(List::stream)
                .toList();
    List<TestResult> expected = tests.apply(balanced);
    List<TestResult> found = tests.apply(absorbed);
    for (String name :
        List.of(
            "lm-lag",
            "lm-error",
            "robust-lm-lag",
            "robust-lm-error",
            "lm-sarma",
            "lm-wx",
            "robust-lm-lag-wx",
            "lm-sdm",
            "lm-residuals",
            "anselin-kelejian")) {
      assertThat(statistic(found, name))
          .as(name)
          .isCloseTo(statistic(expected, name), withinPercentage(2));
    }
  }

  @ParameterizedTest
  @EnumSource(Absence.class)
  void neitherThreadsNorAStreamChangeThem(Absence kind) {
    UnevenDesign design =
        kind == Absence.GONE ? UnevenDesign.QUARTER_GONE : UnevenDesign.TENTH_UNOBSERVED;
    Weights w = design.weights(13, false);
    Table table = design.draw(TRUTH, 0.3, w, 2);
    double[] period = table.numbers("period");
    Table streamed =
        Table.fromPeriods(
            8,
            t -> {
              int[] rows =
                  IntStream.range(0, period.length).filter(row -> period[row] == t + 1).toArray();
              Table.Builder own = Table.builder();
              table
                  .columnNames()
                  .forEach(name -> own.add(name, Vectors.gather(table.numbers(name), rows)));
              return own.build();
            });
    Model model = design.model(Model.sar("y ~ x")).estimator(Estimator.TWO_SLS);
    List<TestResult> tests = model.fit(table, w).tests();
    assertThat(model.threads(3).fit(table, w).tests()).isEqualTo(tests);
    List<TestResult> ofStream =
        Model.sar("y ~ x")
            .id("id")
            .absent(kind)
            .estimator(Estimator.TWO_SLS)
            .fit(streamed, w)
            .tests();
    Model ols = design.model(Model.ols("y ~ x"));
    Diagnostics diagnosis = ols.diagnose(table, w);
    assertThat(ols.threads(3).diagnose(table, w).tests()).isEqualTo(diagnosis.tests());
    tests.forEach(
        test ->
            assertThat(statistic(ofStream, test.name()))
                .isCloseTo(test.statistic(), within(1e-6 * (1 + test.statistic()))));
    assertThat(
            Model.ols("y ~ x")
                .id("id")
                .absent(kind)
                .diagnose(streamed, w)
                .test("lm-lag")
                .statistic())
        .isCloseTo(diagnosis.test("lm-lag").statistic(), EXACT);
  }
}
