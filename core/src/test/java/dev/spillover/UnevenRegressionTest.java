package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Least squares and 2SLS on uneven samples, against dense matrices. */
class UnevenRegressionTest {
  private static final int N = DenseSample.UNITS;
  private static final int CELLS = DenseSample.CELLS;

  /** The fitted rows, P, and y, Z and the instruments on those rows. */
  private record Stacked(
      DenseSample sample, List<String> sets, Dense s, Dense p, Dense y, Dense z, Dense q) {
    Dense projected() {
      return p.times(z).plus(-1, DenseSample.off(p.times(q)).times(p.times(z)));
    }

    Dense estimates() {
      return projected().regress(p.times(y));
    }

    Dense errors() {
      return p.times(y.plus(-1, z.times(estimates())));
    }

    Dense sandwich(Dense.Entry kernel) {
      Dense e = errors();
      Dense loadings = projected().regress(Dense.identity(e.rows()));
      return loadings
          .times(Dense.of(e.rows(), e.rows(), (i, j) -> kernel.at(i, j) * e.a[i][0] * e.a[j][0]))
          .times(loadings.transposed());
    }

    Dense classical(double divisor) {
      return projected()
          .transposed()
          .times(projected())
          .inverse()
          .scaled(errors().dot(errors()) / divisor);
    }

    double[] column(String name) {
      return s.times(sample.column(name)).column(0);
    }

    /** With the rank of an intercept and of these sets. */
    double factor(double groups, List<String> counted) {
      double rank = s.rows() - DenseSample.off(s.times(sample.dummies(counted))).trace();
      return groups / (groups - 1) * (s.rows() - 1) / (s.rows() - z.width() - Math.max(1, rank));
    }
  }

  private static Stacked lagModel(DenseSample sample, List<String> sets) {
    boolean[] present = sample.present(sample.full());
    Dense w = sample.cut(sample.full(), present);
    Dense s = DenseSample.picking(sample.complete(present, 1));
    Dense x = sample.column("x").beside(sample.column("z"));
    Dense own = sets.isEmpty() ? Dense.of(CELLS, 1, (i, j) -> 1).beside(x) : x;
    Dense y = sample.column("y");
    return new Stacked(
        sample,
        sets,
        s,
        DenseSample.off(s.times(sample.dummies(sets))),
        s.times(y),
        s.times(own.beside(w.times(y))),
        s.times(own.beside(w.times(x)).beside(w.times(w.times(x)))));
  }

  private static Model twoStage(DenseSample sample, List<String> sets) {
    return sample.with(Model.sar("y ~ x + z"), sets).estimator(Estimator.TWO_SLS);
  }

  @ParameterizedTest
  @CsvSource({
    "LATTICE, UNOBSERVED, id t",
    "DIRECTED, GONE, id",
    "UNSCALED, GONE, t",
    "CHANGING, UNOBSERVED, none",
    "CHANGING, GONE, id t g",
    "LATTICE, GONE, id t h:t h",
    "UNSCALED, UNOBSERVED, g h"
  })
  void twoStageLeastSquaresLagsOnTheCutWeightsAndThenProjects(
      DenseSample.Links links, Absence absence, String names) {
    DenseSample sample = new DenseSample(links, absence, absence == Absence.GONE ? 0.25 : 0.06, 1);
    List<String> sets = DenseSample.sets(names);
    Stacked dense = lagModel(sample, sets);
    Model model = twoStage(sample, sets);
    Fit fit = model.time("t").fit(sample.table(), sample.weights);
    DenseSample.assertMatches(fit, dense.estimates(), dense.classical(dense.p.trace()), 1e-9);
    assertThat(fit.residuals()).containsExactly(dense.errors().column(0), within(1e-9));
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("unbalanced"));
    Fit streamed = model.threads(2).fit(sample.streamed(), sample.weights);
    DenseSample.assertMatches(streamed, dense.estimates(), dense.classical(dense.p.trace()), 1e-9);
  }

  @ParameterizedTest
  @EnumSource
  void eachVarianceSumsItsOwnPairs(Absence absence) {
    DenseSample sample =
        new DenseSample(
            DenseSample.Links.LATTICE, absence, absence == Absence.GONE ? 0.25 : 0.06, 2);
    List<String> sets = List.of("id", "t", "g");
    Stacked dense = lagModel(sample, sets);
    double[] id = dense.column("id");
    double[] t = dense.column("t");
    double[] g = dense.column("g");
    double[] east = dense.column("east");
    double[] north = dense.column("north");
    BiConsumer<Vcov, Dense> check =
        (errors, covariance) ->
            DenseSample.assertMatches(
                twoStage(sample, sets).time("t").vcov(errors).fit(sample.table(), sample.weights),
                dense.estimates(),
                covariance,
                1e-9);
    check.accept(Vcov.robust(), dense.sandwich((i, j) -> i == j ? id.length / dense.p.trace() : 0));
    double byUnit = dense.factor((double) Arrays.stream(id).distinct().count(), List.of("t", "g"));
    check.accept(Vcov.cluster(), dense.sandwich((i, j) -> id[i] == id[j] ? byUnit : 0));
    double byLevel = dense.factor(7, List.of("id", "t"));
    check.accept(Vcov.cluster("g"), dense.sandwich((i, j) -> g[i] == g[j] ? byLevel : 0));
    double overTime = dense.factor(DenseSample.PERIODS, sets);
    check.accept(
        Vcov.driscollKraay().lags(1),
        dense.sandwich((i, j) -> overTime * Math.max(0, 1 - Math.abs(t[i] - t[j]) / 2)));
    check.accept(
        Vcov.conley(1.2).coordinates("east", "north").greatCircle(false),
        dense.sandwich(
            (i, j) -> Math.max(0, 1 - Math.hypot(east[i] - east[j], north[i] - north[j]) / 1.2)));
  }

  @ParameterizedTest
  @CsvSource({
    "LATTICE, UNOBSERVED, id t",
    "DIRECTED, GONE, id",
    "CHANGING, GONE, id t",
    "UNSCALED, GONE, id h:t"
  })
  void aDynamicModelDeviatesForwardOverEachUnitsOwnRows(
      DenseSample.Links links, Absence absence, String names) {
    DenseSample sample = new DenseSample(links, absence, absence == Absence.GONE ? 0.15 : 0.02, 7);
    List<String> sets = DenseSample.sets(names);
    boolean[] present = sample.present(sample.full());
    boolean[] complete = sample.complete(present, 1);
    int[] used =
        IntStream.range(N, CELLS).filter(cell -> complete[cell] && complete[cell - N]).toArray();
    IntFunction<int[]> later =
        cell ->
            Arrays.stream(used).filter(other -> other > cell && other % N == cell % N).toArray();
    int[] kept = Arrays.stream(used).filter(cell -> later.apply(cell).length > 0).toArray();
    Dense forward =
        Dense.of(
            kept.length,
            CELLS,
            (i, j) -> {
              int[] rest = later.apply(kept[i]);
              double scale = Math.sqrt(rest.length / (rest.length + 1.0));
              return j == kept[i]
                  ? scale
                  : Arrays.binarySearch(rest, j) >= 0 ? -scale / rest.length : 0;
            });
    Dense s = Dense.of(kept.length, CELLS, (i, j) -> kept[i] == j ? 1 : 0);
    Dense back = Dense.of(CELLS, CELLS, (i, j) -> i == j + N ? 1 : 0);
    Dense w = sample.cut(sample.full(), present);
    Dense y = sample.column("y");
    Dense x = sample.column("x").beside(sample.column("z"));
    Dense levels =
        DenseSample.off(s.times(sample.dummies(List.of("t"))))
            .times(s.times(back.times(y.beside(w.times(y)).beside(w.times(w.times(y))))));
    Stacked dense =
        new Stacked(
            sample,
            sets,
            s,
            DenseSample.off(forward.times(sample.dummies(sets))),
            forward.times(y),
            forward.times(x.beside(w.times(y)).beside(back.times(y.beside(w.times(y))))),
            forward.times(x.beside(w.times(x)).beside(w.times(w.times(x)))).beside(levels));
    Model model = sample.with(Model.sar("y ~ x + z"), sets).dynamic();
    Fit fit = model.time("t").fit(sample.table(), sample.weights);
    assertThat(fit.observations()).isEqualTo(used.length);
    DenseSample.assertMatches(fit, dense.estimates(), dense.classical(dense.p.trace()), 1e-8);
    DenseSample.assertMatches(
        model.fit(sample.streamed(), sample.weights),
        dense.estimates(),
        dense.classical(dense.p.trace()),
        1e-8);
  }

  @Test
  void leastSquaresKeepsEveryRowAndItsEffectsAddUp() {
    DenseSample sample = new DenseSample(DenseSample.Links.LATTICE, Absence.UNOBSERVED, 0.3, 8);
    List<String> sets = List.of("id", "t", "g");
    Dense s = DenseSample.picking(sample.exists);
    Dense x = s.times(sample.column("x").beside(sample.column("z")));
    Stacked dense =
        new Stacked(
            sample,
            sets,
            s,
            DenseSample.off(s.times(sample.dummies(sets))),
            s.times(sample.column("y")),
            x,
            x);
    Table table = sample.table();
    Fit fit = sample.with(Model.ols("y ~ x + z"), sets).time("t").fit(table, sample.weights);
    DenseSample.assertMatches(fit, dense.estimates(), dense.classical(dense.p.trace() - 2), 1e-9);
    double[] explained = x.times(dense.estimates()).column(0);
    for (int row = 0; row < explained.length; row++) {
      double effects =
          fit.unitEffects().get(table.labels("id").get(row))
              + fit.periodEffects().get(table.labels("t").get(row))
              + fit.absorbedEffects().get("g").get(table.labels("g").get(row));
      assertThat(fit.fittedValues()[row]).isCloseTo(explained[row] + effects, within(1e-8));
    }
    assertThat(fit.periodEffects().values().stream().mapToDouble(each -> each).sum())
        .isCloseTo(0, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"LATTICE, UNOBSERVED", "UNSCALED, GONE", "CHANGING, GONE", "CHANGING, UNOBSERVED"})
  void impactsAndPredictionsUseTheWeightsThatAct(DenseSample.Links links, Absence absence) {
    DenseSample sample = new DenseSample(links, absence, absence == Absence.GONE ? 0.25 : 0.05, 9);
    boolean[] present = sample.present(sample.full());
    Dense w = absence == Absence.GONE ? sample.cut(sample.full(), present) : sample.full();
    Dense acting = absence == Absence.GONE ? DenseSample.picking(present) : Dense.identity(CELLS);
    Table table = sample.table();
    Fit fit =
        sample.with(Model.sdm("y ~ x + z"), List.of("id")).time("t").fit(table, sample.weights);
    Dense inverse = w.filter(fit.coefficient("rho").estimate()).inverse();
    Dense impacts =
        inverse.times(
            Dense.identity(CELLS)
                .scaled(fit.coefficient("x").estimate())
                .plus(fit.coefficient("W.x").estimate(), w));
    Dense among = acting.times(impacts).times(acting.transposed());
    assertThat(fit.impact("x").direct().estimate())
        .isCloseTo(among.trace() / among.rows(), within(1e-7));
    assertThat(fit.impact("x").total().estimate())
        .isCloseTo(among.sum() / among.rows(), within(1e-7));

    Table doubled =
        Table.builder()
            .add("id", table.numbers("id"))
            .add("t", table.numbers("t"))
            .add("x", Vectors.scaled(table.numbers("x"), 2))
            .build();
    Dense s = DenseSample.picking(sample.complete(present, 1));
    Dense change = Dense.of(CELLS, 1, (i, j) -> present[i] ? sample.columns.get("x")[i] : 0);
    assertThat(fit.whatIf(doubled))
        .containsExactly(s.times(impacts.times(change)).column(0), within(1e-8));
    if (absence == Absence.GONE) {
      Dense spread = inverse.times(s.transposed().times(Dense.columns(fit.residuals())));
      assertThat(fit.reducedForm())
          .containsExactly(s.times(sample.column("y").plus(-1, spread)).column(0), within(1e-8));
    } else {
      assertThatThrownBy(fit::reducedForm).hasMessageContaining("unobserved");
    }
  }

  @Test
  void aDynamicChangeIsCarriedOnEachPeriodsOwnLinks() {
    DenseSample sample = new DenseSample(DenseSample.Links.CHANGING, Absence.GONE, 0.1, 10);
    boolean[] present = sample.present(sample.full());
    Dense w = sample.cut(sample.full(), present);
    Table table = sample.table();
    Fit fit =
        sample
            .with(Model.sar("y ~ x + z"), List.of("id"))
            .time("t")
            .dynamic()
            .fit(table, sample.weights);
    Dense back = Dense.of(CELLS, CELLS, (i, j) -> i == j + N && present[i] ? 1 : 0);
    Dense system =
        w.filter(fit.coefficient("rho").estimate())
            .plus(-fit.coefficient("tau").estimate(), back)
            .plus(-fit.coefficient("eta").estimate(), back.times(w));
    double[] response =
        system
            .inverse()
            .times(
                Dense.of(CELLS, 1, (i, j) -> i >= N && present[i] ? sample.columns.get("x")[i] : 0))
            .column(0);
    Table doubled =
        Table.builder()
            .add("id", table.numbers("id"))
            .add("t", table.numbers("t"))
            .add("x", Vectors.scaled(table.numbers("x"), 2))
            .build();
    assertThat(fit.whatIf(doubled))
        .containsExactly(
            IntStream.range(N, CELLS)
                .filter(cell -> present[cell] && present[cell - N])
                .mapToDouble(cell -> fit.coefficient("x").estimate() * response[cell])
                .toArray(),
            within(1e-8));
  }
}
