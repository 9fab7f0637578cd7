package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spillover.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each variance against its dense formula. */
class CorrelatedErrorsTest {
  private static final int UNITS = 60;
  private static final int PERIODS = 6;
  private static final int ROWS = UNITS * PERIODS;

  private final Draws draws = new Draws(5);
  private final Weights w = draws.directed(UNITS).rowNormalized();
  private final double[] east = draws.normals(UNITS);
  private final double[] north = draws.normals(UNITS);
  private final Table table = table();
  private final Dense lag = eachPeriod(Dense.from(w));
  private final Dense within =
      Dense.of(
          ROWS, ROWS, (i, j) -> (i == j ? 1 : 0) - (i % UNITS == j % UNITS ? 1.0 / PERIODS : 0));
  private final Dense x = Dense.columns(table.numbers("x"));
  private final Dense y = within.times(Dense.columns(table.numbers("y")));
  private final Dense z = within.times(x).beside(lag.times(y));
  private final Dense q = within.times(x.beside(lag.times(x)).beside(lag.times(lag.times(x))));

  private static double[] column(IntToDoubleFunction ofRow) {
    return IntStream.range(0, ROWS).mapToDouble(ofRow).toArray();
  }

  private static int region(int row) {
    return row % UNITS / 3;
  }

  /** Units change their firm over time. */
  private static int firm(int row) {
    return (row % UNITS + 2 * (row / UNITS)) / 2;
  }

  private Table table() {
    Table drawn =
        Simulation.of("y: x=1, rho=.4")
            .equation("v: z=1, y=.3")
            .periods(PERIODS)
            .serialCorrelation(0.5)
            .errorCorrelation(0.5)
            .draw(w);
    Table.Builder builder = Table.builder();
    Stream.of("y", "x", "v", "z", "period").forEach(name -> builder.add(name, drawn.numbers(name)));
    return builder
        .add("region", column(CorrelatedErrorsTest::region))
        .add("firm", column(CorrelatedErrorsTest::firm))
        .add("regionYear", column(row -> region(row) + 100 * (row / UNITS)))
        .add("east", column(row -> east[row % UNITS]))
        .add("north", column(row -> north[row % UNITS]))
        .build();
  }

  private static Dense eachPeriod(Dense m) {
    return Dense.of(ROWS, ROWS, (i, j) -> i / UNITS == j / UNITS ? m.a[i % UNITS][j % UNITS] : 0);
  }

  private static Model sar(Vcov errors) {
    return Model.sar("y ~ x").periods(PERIODS).vcov(errors);
  }

  private static Dense scores(Dense columns, Dense e) {
    return Dense.of(ROWS, columns.width(), (i, j) -> columns.a[i][j] * e.a[i][0]);
  }

  /** (Ẑ'Ẑ)⁻¹ times each row's score. */
  private static Dense influence(Dense y, Dense z, Dense q) {
    Dense projected = q.times(q.regress(z));
    return scores(projected, y.plus(-1, z.times(projected.regress(y))))
        .times(projected.transposed().times(projected).inverse());
  }

  private static void assertCovariance(double[][] found, Dense expected) {
    for (int i = 0; i < found.length; i++) {
      assertThat(found[i])
          .containsExactly(expected.a[i], within(1e-8 * Math.sqrt(expected.dot(expected))));
    }
  }

  private void assertSandwich(Vcov errors, double factor, Dense.Entry weight) {
    Dense s = influence(y, z, q);
    assertCovariance(
        sar(errors).fit(table, w).covariance(),
        s.transposed().times(Dense.of(ROWS, ROWS, weight)).times(s).scaled(factor));
  }

  private static double factor(int groups, int k) {
    return groups / (groups - 1.0) * (ROWS - 1) / (ROWS - k);
  }

  @Test
  void clustersOfEveryShape() {
    assertSandwich(Vcov.cluster(), factor(UNITS, 3), (i, j) -> i % UNITS == j % UNITS ? 1 : 0);
    assertSandwich(Vcov.cluster("region"), factor(20, 3), (i, j) -> region(i) == region(j) ? 1 : 0);
    assertSandwich(
        Vcov.cluster("firm"), factor(35, 2 + UNITS), (i, j) -> firm(i) == firm(j) ? 1 : 0);
    assertSandwich(
        Vcov.cluster("regionYear"),
        factor(120, 2 + UNITS),
        (i, j) -> region(i) == region(j) && i / UNITS == j / UNITS ? 1 : 0);
    assertSandwich(
        Vcov.cluster("region", "firm"),
        factor(20, 3),
        (i, j) -> region(i) == region(j) || firm(i) == firm(j) ? 1 : 0);
    assertSandwich(
        Vcov.cluster("period", "firm"),
        factor(PERIODS, 2 + UNITS),
        (i, j) -> i / UNITS == j / UNITS || firm(i) == firm(j) ? 1 : 0);
    Fit fit = sar(Vcov.cluster("region")).fit(table, w);
    assertThat(fit.impact("x").total().df()).hasValue(19);
    assertThat(fit.details().get("Standard errors")).contains("20 clusters by region");
    assertThat(fit.warnings()).anyMatch(each -> each.contains("20 clusters"));
  }

  private static double overTime(int i, int j, int lags) {
    return Math.max(0, 1 - Math.abs(i / UNITS - j / UNITS) / (lags + 1.0));
  }

  private double distance(int i, int j) {
    return Math.hypot(east[i % UNITS] - east[j % UNITS], north[i % UNITS] - north[j % UNITS]);
  }

  @Test
  void driscollKraayAndConley() {
    assertSandwich(
        Vcov.driscollKraay().lags(2), factor(PERIODS, 2 + UNITS), (i, j) -> overTime(i, j, 2));
    Vcov conley = Vcov.conley(0.5).coordinates("east", "north");
    assertSandwich(conley, 1, (i, j) -> Math.max(0, 1 - distance(i, j) / 0.5));
    assertSandwich(conley.kernel(Vcov.Kernel.UNIFORM), 1, (i, j) -> distance(i, j) <= 0.5 ? 1 : 0);
    assertSandwich(
        conley.lags(3),
        1,
        (i, j) ->
            i / UNITS == j / UNITS
                ? Math.max(0, 1 - distance(i, j) / 0.5)
                : i % UNITS == j % UNITS ? overTime(i, j, 3) : 0);
  }

  @Test
  void aSystemStacksItsScores() {
    Dense both = x.beside(Dense.columns(table.numbers("z")));
    Dense instruments =
        within.times(both.beside(lag.times(both)).beside(lag.times(lag.times(both))));
    Dense v = within.times(Dense.columns(table.numbers("v")));
    Dense s =
        influence(y, z, instruments)
            .beside(
                influence(
                    v,
                    within.times(Dense.columns(table.numbers("z"))).beside(lag.times(v)),
                    instruments));
    assertCovariance(
        sar(Vcov.cluster("region")).equation("v ~ z").fitSystem(table, w).covariance(),
        s.transposed()
            .times(Dense.of(ROWS, ROWS, (i, j) -> region(i) == region(j) ? 1 : 0))
            .times(s)
            .scaled(factor(20, 3)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void gmmDropsTheLinksWithinACluster(int size) {
    int groups = UNITS / size;
    Dense member = Dense.of(ROWS, groups, (row, group) -> row % UNITS / size == group ? 1 : 0);
    List<Dense> forms =
        Stream.of(lag, lag.times(lag))
            .map(
                m ->
                    Dense.of(
                        ROWS,
                        ROWS,
                        (i, j) -> i % UNITS / size == j % UNITS / size ? 0 : m.a[i][j] + m.a[j][i]))
            .toList();
    Dense theta = q.times(q.regress(z)).regress(y);
    Dense covariance = theta;
    for (int round = 0; round < 2; round++) {
      Dense start = scores(member, y.plus(-1, z.times(theta)));
      List<Dense> parts =
          forms.stream().map(form -> start.transposed().times(form).times(start)).toList();
      Dense linear = q.transposed().times(start).times(start.transposed().times(q));
      Dense weight =
          Dense.of(
                  5,
                  5,
                  (a, b) ->
                      a < 2 && b < 2
                          ? parts.get(a).dot(parts.get(b)) / 2
                          : a >= 2 && b >= 2 ? linear.a[a - 2][b - 2] : 0)
              .inverse();
      for (int step = 0; step < 60; step++) {
        Dense e = y.plus(-1, z.times(theta));
        Dense directions = forms.get(0).times(e).beside(forms.get(1).times(e));
        Dense d = directions.beside(q).transposed().times(z);
        covariance = d.transposed().times(weight).times(d).inverse();
        theta =
            theta.plus(
                1,
                covariance
                    .times(d.transposed())
                    .times(weight)
                    .times(directions.scaled(0.5).beside(q).transposed().times(e)));
      }
    }
    Fit fit =
        sar(size == 1 ? Vcov.cluster() : Vcov.cluster("region"))
            .estimator(Estimator.GMM)
            .fit(table, w);
    assertThat(fit.coefficient("rho").estimate()).isCloseTo(theta.a[1][0], within(1e-8));
    assertCovariance(fit.covariance(), covariance);
  }

  @Test
  void aLikelihoodWithBothParametersAndBothEffects() {
    Fit fit =
        Model.sac("y ~ x")
            .periods(PERIODS)
            .effects(Effects.BOTH)
            .vcov(Vcov.cluster())
            .fit(table, w);
    Dense m = Dense.from(w);
    Dense j = Dense.of(UNITS, UNITS, (a, b) -> (a == b ? 1 : 0) - 1.0 / UNITS);
    Function<String, Dense> spread =
        name -> m.times(m.filter(fit.coefficient(name).estimate()).inverse());
    Dense filter = eachPeriod(j.times(m.filter(fit.coefficient("lambda").estimate())));
    double s2 = fit.sigma2();
    Dense mean = within.times(x).scaled(fit.coefficient("x").estimate());
    Dense e = filter.times(lag.filter(fit.coefficient("rho").estimate()).times(y).plus(-1, mean));
    Dense g =
        filter
            .times(within.times(x).beside(eachPeriod(spread.apply("rho")).times(mean)))
            .scaled(1 / s2)
            .beside(Dense.of(ROWS, 2, (a, b) -> 0));
    List<Dense> f =
        List.of(
            j.scaled(0),
            j.times(spread.apply("rho")).times(j).scaled(1 / s2),
            j.times(spread.apply("lambda")).times(j).scaled(1 / s2),
            j.scaled(0.5 / s2 / s2));
    Dense traces = Dense.of(4, 4, (a, b) -> f.get(a).dot(f.get(b).plus(1, f.get(b).transposed())));
    Dense v = g.transposed().times(g).scaled(s2).plus((PERIODS - 1) * s2 * s2, traces).inverse();
    Dense byUnit = Dense.of(UNITS, PERIODS, (i, t) -> e.a[t * UNITS + i][0]);
    Dense pairs = byUnit.times(byUnit.transposed());
    Dense diagonals = Dense.of(UNITS, 4, (i, a) -> f.get(a).a[i][i]);
    Dense own =
        Dense.of(UNITS, ROWS, (i, row) -> row % UNITS == i ? 1 : 0)
            .times(scores(g, e))
            .plus(
                1,
                Dense.of(
                    UNITS,
                    4,
                    (i, a) -> diagonals.a[i][a] * (pairs.a[i][i] - pairs.trace() / UNITS)));
    double c =
        Dense.of(UNITS, UNITS, (a, b) -> a == b ? 0 : pairs.a[a][b]).dot(pairs)
            / UNITS
            / (UNITS - 1);
    Dense whole =
        v.times(
                own.transposed()
                    .times(own)
                    .plus(c, traces.plus(-2, diagonals.transposed().times(diagonals))))
            .times(v)
            .scaled(UNITS / (UNITS - 1.0));
    assertCovariance(fit.covariance(), Dense.of(3, 3, (a, b) -> whole.a[a][b]));
    assertThat(fit.tests()).noneMatch(test -> test.name().startsWith("lr-"));
  }

  @Test
  void theDynamicTestIsOfSecondDifferencesApart() {
    Fit fit =
        Model.sar("y ~ x").periods(PERIODS).dynamic().estimator(Estimator.TWO_SLS).fit(table, w);
    double[] e = fit.residuals();
    double[] sums = new double[UNITS];
    for (int row = 3 * UNITS; row < e.length; row++) {
      sums[row % UNITS] += (e[row] - e[row - UNITS]) * (e[row - 2 * UNITS] - e[row - 3 * UNITS]);
    }
    assertThat(fit.test("serial-correlation").statistic())
        .isCloseTo(Math.pow(Vectors.sum(sums) / Vectors.norm(sums), 2), within(1e-9));
  }

  /**
   * Enough rows for several blocks of periods, which the same rows as a stream are cut into
   * differently.
   */
  @Test
  void blocksAndStreamsChangeNothing() {
    Weights large = Draws.rook(50).rowNormalized();
    Table data =
        Simulation.of("x=1, rho=.3").periods(90).clusters(50).serialCorrelation(0.3).draw(large);
    int n = large.size();
    Table stream =
        Table.fromPeriods(
            90,
            t -> {
              Table.Builder period = Table.builder();
              Stream.of("y", "x", "cluster")
                  .forEach(
                      name ->
                          period.add(
                              name, Arrays.copyOfRange(data.numbers(name), t * n, (t + 1) * n)));
              return period.build();
            });
    for (Vcov errors : List.of(Vcov.cluster(), Vcov.cluster("cluster"), Vcov.driscollKraay())) {
      Model model = Model.sar("y ~ x").vcov(errors);
      assertCovariance(
          model.threads(1).fit(stream, large).covariance(),
          new Dense(model.periods(90).fit(data, large).covariance()));
    }
    Fit fit = Model.ols("y ~ x").periods(90).fit(data, large);
    double[] e = fit.residuals();
    double[] before = Arrays.copyOf(e, e.length - n);
    double[] after = Vectors.plusScaled(Arrays.copyOfRange(e, n, e.length), 1.0 / 89, before);
    Vectors.centre(before);
    Vectors.centre(after);
    double slope = Vectors.dot(before, after) / Vectors.dot(before, before);
    double[] sums = new double[n];
    IntStream.range(0, before.length)
        .forEach(row -> sums[row % n] += before[row] * (after[row] - slope * before[row]));
    assertThat(fit.test("serial-correlation").statistic())
        .isCloseTo(
            Math.pow(slope * Vectors.dot(before, before) / Vectors.norm(sums), 2),
            withinPercentage(1e-7));
  }

  @Test
  void anIndefiniteCovarianceIsRepairedInAnyUnitsOrLeftUndefined() {
    Set<String> seen = new HashSet<>();
    for (double cutoff = 1.5; cutoff < 4; cutoff += 0.1) {
      Vcov wide = Vcov.conley(cutoff).coordinates("east", "north").kernel(Vcov.Kernel.UNIFORM);
      Fit fit = Model.ols("y ~ x + z + v").periods(PERIODS).vcov(wide).fit(table, w);
      Fit scaled = Model.ols("y ~ x + I(1e6*z) + v").periods(PERIODS).vcov(wide).fit(table, w);
      boolean undefined =
          fit.coefficients().stream().anyMatch(each -> Double.isNaN(each.stdError()));
      assertThat(fit.warnings().toString().contains("is negative")).isEqualTo(undefined);
      assertThat(scaled.coefficient("x").stdError())
          .isCloseTo(fit.coefficient("x").stdError(), within(1e-9));
      seen.add(
          undefined
              ? "undefined"
              : fit.warnings().toString().contains("indefinite") ? "repaired" : "plain");
    }
    assertThat(seen).contains("undefined", "repaired");
  }

  @Test
  void hansensTestIsLeftOutWhereTheMomentsVarianceIsIndefinite() {
    Set<Boolean> seen = new HashSet<>();
    for (double cutoff = 0.5; cutoff < 4; cutoff += 0.25) {
      Vcov wide = Vcov.conley(cutoff).coordinates("east", "north").kernel(Vcov.Kernel.UNIFORM);
      List<double[]> found =
          Stream.of("y ~ x + z + v", "y ~ v + I(x + 3*z) + z")
              .map(
                  formula ->
                      Model.sar(formula).periods(PERIODS).vcov(wide).fit(table, w).tests().stream()
                          .filter(test -> test.name().equals("overidentification"))
                          .mapToDouble(TestResult::statistic)
                          .toArray())
              .toList();
      assertThat(found.get(0)).containsExactly(found.get(1), within(1e-6));
      seen.add(found.get(0).length > 0);
    }
    assertThat(seen).containsExactlyInAnyOrder(true, false);
  }
}
