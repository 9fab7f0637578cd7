package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A factor with many levels goes its own way, and must give what its dummies give as ordinary
 * columns.
 */
class ManyLevelsTest {
  private static final int SIDE = 28;
  private static final int UNITS = SIDE * SIDE;
  private static final int LEVELS = 140;
  private static final Weights W = Draws.lattice(SIDE).rowNormalized();
  private static final String DUMMIES =
      IntStream.range(1, LEVELS).mapToObj(level -> "d" + level).collect(Collectors.joining("+"));
  private static final Table SECTION = table(1);
  private static final Table PANEL = table(4);

  /**
   * The levels are runs of units, and a fifth of the rows stray. The column {@code common} is the
   * same within a level.
   */
  private static Table table(int periods) {
    Draws draws = new Draws(periods);
    int rows = UNITS * periods;
    double[] g =
        column(
            rows,
            row ->
                row >= UNITS && draws.random.nextInt(5) == 0
                    ? draws.random.nextInt(LEVELS)
                    : Math.floorDiv(row % UNITS * LEVELS, UNITS));
    double[] x = draws.normals(rows);
    double[] y =
        IntStream.range(0, periods)
            .mapToObj(
                t ->
                    Draws.solve(
                        W,
                        0.4,
                        column(
                            UNITS,
                            i ->
                                x[t * UNITS + i]
                                    + Math.sin(g[t * UNITS + i])
                                    + draws.random.nextGaussian())))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    Table.Builder table =
        Table.builder()
            .add("id", column(rows, row -> row % UNITS))
            .add("t", column(rows, row -> Math.floorDiv(row, UNITS)))
            .add("strip", column(rows, row -> row % 37))
            .add("common", column(rows, row -> 50 + Math.cos(g[row])))
            .add("g", g)
            .add("x", x)
            .add("y", y);
    for (int level = 1; level < LEVELS; level++) {
      int own = level;
      table.add("d" + level, column(rows, row -> g[row] == own ? 1 : 0));
    }
    return table.build();
  }

  private static double[] column(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  private static Arguments model(String name, Function<String, Model> model) {
    return Arguments.of(Named.of(name, model));
  }

  static Stream<Arguments> sections() {
    return Stream.of(
        model("ols", Model::ols),
        model("robust", f -> Model.ols(f).robust()),
        model("two clusterings", f -> Model.ols(f).vcov(Vcov.cluster("strip", "g"))),
        model("a spanned regressor", f -> Model.sar(f + " + common")),
        model("a spanned dummy", f -> Model.sem(f.replace("x +", "x + common +"))),
        model("an offset", f -> Model.sar(f + " + offset(common)")),
        model("sdm", Model::sdm),
        model("sac", Model::sac),
        model("2sls", f -> Model.sar(f).estimator(Estimator.TWO_SLS).robust()),
        model("gmm", f -> Model.sar(f).estimator(Estimator.GMM)));
  }

  static Stream<Arguments> panels() {
    Function<Model, Model> twoStage = model -> model.estimator(Estimator.TWO_SLS);
    return Stream.of(
        model("unit", f -> Model.sar(f).effects(Effects.UNIT)),
        model("time", f -> Model.sac(f).effects(Effects.TIME)),
        model("absorbed", f -> Model.ols(f).effects(Effects.TIME).absorb("strip").robust()),
        model("clustered", f -> Model.ols(f).effects(Effects.BOTH).vcov(Vcov.cluster())),
        model(
            "by period too",
            f -> Model.ols(f).effects(Effects.TIME).vcov(Vcov.cluster("strip", "t"))),
        model(
            "dynamic", f -> twoStage.apply(Model.sar(f)).effects(Effects.BOTH).dynamic().robust()),
        model(
            "Driscoll-Kraay", f -> Model.ols(f).effects(Effects.UNIT).vcov(Vcov.driscollKraay())));
  }

  private static double[] numbers(Fit fit) {
    return Stream.of(
            fit.coefficients().stream()
                .flatMap(each -> Stream.of(each.estimate(), each.stdError())),
            fit.impacts().stream()
                .flatMap(each -> Stream.of(each.direct().estimate(), each.total().stdError())),
            fit.tests().stream().map(TestResult::statistic),
            Stream.of(fit.sigma2(), fit.sigma2Trace().orElse(0), fit.logLikelihood().orElse(0)),
            Arrays.stream(fit.residuals()).boxed())
        .flatMap(part -> part)
        .mapToDouble(value -> value)
        .toArray();
  }

  private static void assertAlike(Fit found, Fit wanted) {
    assertThat(numbers(found))
        .usingElementComparator(
            (a, b) -> a.equals(b) || Math.abs(a - b) <= 1e-8 * (1 + Math.abs(b)) ? 0 : 1)
        .containsExactly(numbers(wanted));
  }

  private static void check(Function<String, Model> model, Table table) {
    Fit coded = model.apply("y ~ x + factor(g)").threads(1).fit(table, W);
    assertAlike(coded, model.apply("y ~ x + " + DUMMIES).fit(table, W));
    assertThat(numbers(model.apply("y ~ x + factor(g)").threads(3).fit(table, W)))
        .isEqualTo(numbers(coded));
  }

  @ParameterizedTest
  @MethodSource("sections")
  void aCrossSectionIsThatOfItsDummies(Function<String, Model> model) {
    check(model.andThen(Model::matchByRowNumber), SECTION);
  }

  @ParameterizedTest
  @MethodSource("panels")
  void aPanelIsThatOfItsDummies(Function<String, Model> model) {
    check(model.andThen(own -> own.panel("id", "t")), PANEL);
  }

  @Test
  void slopesByLevelAreThoseOfTheDummies() {
    assertAlike(
        Model.ols("y ~ x + factor(g) + x:factor(g)").robust().fit(PANEL),
        Model.ols("y ~ x + " + DUMMIES + " + x:(" + DUMMIES + ")").robust().fit(PANEL));
  }

  @Test
  void aPreparedModelFitsAsASingleFitDoes() {
    Model model = Model.sar("y ~ x + factor(g)").matchByRowNumber();
    assertAlike(model.prepare(SECTION, W).fit(SECTION.numbers("y")), model.fit(SECTION, W));
  }

  @Test
  void absentRowsAndStreamsGoTheDenseWay() {
    Model twoStage = Model.sar("y ~ x + factor(g)").estimator(Estimator.TWO_SLS).instrumentOrder(1);
    Table streamed = Table.fromPeriods(4, t -> rowsOf(PANEL, row -> row / UNITS == t));
    assertThat(twoStage.matchByRowNumber().fit(streamed, W).coefficient("rho").estimate())
        .isCloseTo(
            twoStage.panel("id", "t").fit(PANEL, W).coefficient("rho").estimate(), within(1e-10));

    Table uneven = rowsOf(PANEL, row -> row % 11 > 0);
    assertAlike(
        Model.ols("y ~ x + factor(g)").panel("id", "t").fit(uneven),
        Model.ols("y ~ x + " + DUMMIES).panel("id", "t").fit(uneven));
  }

  private static Table rowsOf(Table table, IntPredicate kept) {
    int[] rows = IntStream.range(0, table.rowCount()).filter(kept).toArray();
    Table.Builder part = Table.builder();
    table.columnNames().forEach(name -> part.add(name, Vectors.gather(table.numbers(name), rows)));
    return part.build();
  }

  @Test
  void lambdaSolvesTheDenseScore() {
    Fit fit =
        Model.sem("y ~ x + factor(g)")
            .matchByRowNumber()
            .logDeterminant(LogDeterminantMethod.EIGEN)
            .fit(SECTION, W);
    double[] g = SECTION.numbers("g");
    Dense x =
        Dense.columns(SECTION.numbers("x"))
            .beside(Dense.of(UNITS, LEVELS, (i, j) -> g[i] == j ? 1 : 0));
    Dense y = Dense.columns(SECTION.numbers("y"));
    Dense w = Dense.from(W);
    Dense b = w.filter(fit.coefficient("lambda").estimate());
    Dense beta = b.times(x).regress(b.times(y));
    Dense u = y.plus(-1, x.times(beta));
    Dense e = b.times(u);
    assertThat(fit.coefficient("x").estimate()).isCloseTo(beta.a[0][0], within(1e-11));
    assertThat(UNITS * e.dot(w.times(u)) / e.dot(e))
        .isCloseTo(w.transposed().dot(b.inverse()), within(1e-8));
  }

  private static Table large(int rows, int levels) {
    Draws draws = new Draws(2);
    return Table.builder()
        .add("y", draws.normals(rows))
        .add("g", column(rows, row -> row % levels))
        .build();
  }

  @Test
  void noDummyIsEverStored() {
    Table table = large(100_000, 500);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (Vcov errors : List.of(Vcov.robust(), Vcov.cluster("g"))) {
      long before = threads.getCurrentThreadAllocatedBytes();
      Model.ols("y ~ factor(g)").vcov(errors).threads(1).fit(table);
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(8L * 100_000 * 500);
    }
  }

  @Test
  void hundredsOfLevelsAreNotedBeforeTheWork() {
    List<String> stages = new ArrayList<>();
    Fit fit = Model.ols("y ~ factor(g)").progress(stages::add).fit(large(1000, 200));
    assertThat(fit.warnings()).singleElement().asString().contains("g has 200 levels", "absorb");
    assertThat(stages)
        .containsSubsequence("warning: " + fit.warnings().get(0), "forming the cross-products");
    assertThat(Model.ols("y ~ factor(g)").fit(large(1000, 199)).warnings()).isEmpty();
    assertThatThrownBy(() -> Model.ols("y ~ factor(g)").fit(large(5000, 2001)))
        .hasMessageContainingAll("factor(g)", "2,000", "absorb");
  }
}
