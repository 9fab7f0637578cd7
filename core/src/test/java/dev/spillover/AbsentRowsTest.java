package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Which rows a sample with gaps keeps, what it says of that, and what it refuses. */
class AbsentRowsTest {
  private final DenseSample sample =
      new DenseSample(DenseSample.Links.LATTICE, Absence.UNOBSERVED, 0.05, 1);
  private final Weights w = sample.weights;
  private final Model panel = Model.sar("y ~ x").panel("id", "t");

  private static Table with(Table table, String column, IntPredicate emptied) {
    Table.Builder changed = Table.builder();
    for (String name : table.columnNames()) {
      double[] values = table.numbers(name);
      IntStream.range(0, values.length)
          .filter(row -> name.equals(column) && emptied.test(row))
          .forEach(row -> values[row] = Double.NaN);
      changed.add(name, values);
    }
    return changed.build();
  }

  private static void assertSame(Fit found, Fit wanted) {
    assertThat(found.observations()).isEqualTo(wanted.observations());
    for (Estimate each : wanted.coefficients()) {
      assertThat(found.coefficient(each.name()).estimate())
          .isCloseTo(each.estimate(), within(1e-7));
      assertThat(found.coefficient(each.name()).stdError())
          .isCloseTo(each.stdError(), within(1e-7));
    }
  }

  @Test
  void theWarningCountsTheRowsAndNamesTheAssumption() {
    int absent = DenseSample.CELLS - sample.table().rowCount();
    Fit fit = panel.fit(sample.table(), w);
    assertThat(fit.warnings())
        .anySatisfy(
            text ->
                assertThat(text)
                    .contains(
                        "unbalanced",
                        absent + " rows absent",
                        fit.observations() + " rows whose",
                        "unrelated to the errors"));
    assertThat(panel.absent(Absence.GONE).fit(sample.table(), w).warnings())
        .anyMatch(text -> text.contains("biased towards zero"));
    assertThat(panel.dropMissing().fit(sample.table(), w).warnings())
        .anyMatch(text -> text.contains("biased towards zero") && text.contains("skipMissing()"));
    assertThatThrownBy(() -> panel.refuseMissing().fit(sample.table(), w))
        .hasMessageContaining("has no row for");
  }

  @Test
  void aSkippedRowIsAnAbsentOneAlsoInACrossSection() {
    Table whole =
        new DenseSample(DenseSample.Links.LATTICE, Absence.UNOBSERVED, 0, 1)
            .table(cell -> cell < DenseSample.UNITS);
    Table holes = with(whole, "x", row -> row == 7 || row == 30);
    Table fewer =
        new DenseSample(DenseSample.Links.LATTICE, Absence.UNOBSERVED, 0, 1)
            .table(cell -> cell < DenseSample.UNITS && cell != 7 && cell != 30);
    Model model = Model.sdm("y ~ x").id("id");
    assertThatThrownBy(() -> model.fit(holes, w))
        .hasMessageContainingAll("skipMissing()", "dropMissing()");
    assertThatThrownBy(() -> model.fit(fewer, w))
        .hasMessageContainingAll("has no row for 2 units", "skipMissing()");
    assertSame(model.skipMissing().fit(holes, w), model.absent(Absence.UNOBSERVED).fit(fewer, w));
    Fit gone = model.skipMissing().absent(Absence.GONE).fit(holes, w);
    Fit dropped = model.dropMissing().fit(holes, w);
    assertSame(gone, dropped);
    assertThat(gone.logLikelihood().orElseThrow())
        .isCloseTo(dropped.logLikelihood().orElseThrow(), within(1e-8));
    assertThat(gone.impact("x").indirect().stdError())
        .isCloseTo(dropped.impact("x").indirect().stdError(), within(1e-6));
  }

  @Test
  void aUnitWithoutAnyRowStillActsOnItsNeighbours() {
    Table without = sample.table(cell -> cell % DenseSample.UNITS != 14);
    Table table = sample.table();
    double[] ids = table.numbers("id");
    Fit fit = panel.fit(without, w);
    assertSame(fit, panel.skipMissing().fit(with(table, "y", row -> ids[row] == 14), w));
    assertThat(fit.unitEffects()).doesNotContainKeys("14", "13").containsKey("0");
  }

  @Test
  void aRowWithoutItsPastIsUnobservedEvenWhereUnitsAreGone() {
    Fit fit = Model.sar("y ~ lag(x)").panel("id", "t").absent(Absence.GONE).fit(sample.table(), w);
    double[] id = sample.table().numbers("id");
    double[] t = sample.table().numbers("t");
    Dense full = Dense.from(w);
    for (int row : fit.rows()) {
      int first = ((int) t[row] - 1) * DenseSample.UNITS;
      for (int other = 0; other < DenseSample.UNITS; other++) {
        if (full.a[(int) id[row]][other] > 0 && sample.exists[first + other]) {
          assertThat(sample.exists[first + other - DenseSample.UNITS]).isTrue();
        }
      }
    }
  }

  @Test
  void whatUnobservedUnitsRuleOutIsRefusedWithTheOtherAssumption() {
    Weights dense =
        Draws.links(
                DenseSample.UNITS,
                unit ->
                    IntStream.range(0, DenseSample.UNITS)
                        .filter(other -> other != (unit + 1) % DenseSample.UNITS))
            .rowNormalized();
    Table gaps = sample.table(cell -> cell % DenseSample.UNITS > 1 + cell / DenseSample.UNITS);
    List<ThrowingCallable> refused =
        List.of(
            () -> Model.sac("y ~ x").panel("id", "t").fit(sample.table(), w),
            () -> Model.sem("y ~ x").panel("id", "t").absorb("g").fit(sample.table(), w),
            () ->
                Model.sem("y ~ x")
                    .panel("id", "t")
                    .fit(
                        sample.table(),
                        new DenseSample(DenseSample.Links.CHANGING, Absence.GONE, 0, 1).weights),
            () -> panel.fit(gaps, dense));
    refused.forEach(
        fit ->
            assertThatThrownBy(fit)
                .hasMessageContainingAll("absent(Absence.GONE)", "does not exist"));
  }

  @Test
  void weightsByPeriodMustMatchThePeriodsAndTheirUnits() {
    Function<IntStream, Map<String, Weights>> each =
        periods -> periods.boxed().collect(Collectors.toMap(t -> "" + t, t -> w));
    Table table = sample.table();
    assertThatThrownBy(() -> panel.fit(table, Weights.byPeriod(each.apply(IntStream.range(1, 5)))))
        .hasMessageContaining("no weights for the period 5");
    assertThatThrownBy(() -> panel.fit(table, Weights.byPeriod(each.apply(IntStream.range(1, 7)))))
        .hasMessageContaining("weights for the period 6, which");
    assertThatThrownBy(
            () ->
                Model.sar("y ~ x")
                    .id("id")
                    .skipMissing()
                    .fit(sample.table(cell -> cell < 36), Weights.byPeriod(Map.of("1", w))))
        .hasMessageContaining("needs a panel");
    Map<String, Weights> fewer = each.apply(IntStream.range(1, 6));
    assertSame(panel.fit(table, Weights.byPeriod(fewer)), panel.fit(table, w));
    Csr ring = SpatialWeights.of(Draws.lattice(5)).network().byUnit();
    fewer.put(
        "3",
        Weights.fromCsr(
                Labels.counting(0, 25).texts(), ring.rowStart(), ring.columns(), ring.values())
            .rowNormalized());
    Csr all = SpatialWeights.of(w).network().byUnit();
    Weights named =
        Weights.fromCsr(w.ids(), all.rowStart(), all.columns(), all.values()).rowNormalized();
    fewer.replaceAll((period, own) -> period.equals("3") ? own : named);
    assertThatThrownBy(() -> panel.fit(table, Weights.byPeriod(fewer)))
        .hasMessageContainingAll("in 3", "lacks that unit");
    // Weights that name only the units that exist leave no row absent.
    Fit fit =
        panel.fit(
            new DenseSample(DenseSample.Links.LATTICE, Absence.GONE, 0, 1)
                .table(cell -> cell / 36 != 2 || cell % 36 < 25),
            Weights.byPeriod(fewer));
    assertThat(fit.observations()).isEqualTo(DenseSample.CELLS - 11);
    assertThat(fit.warnings()).noneMatch(text -> text.contains("unbalanced"));
  }

  @Test
  void anIdThatFillsAnothersGapsMayBeMistyped() {
    Table whole = new DenseSample(DenseSample.Links.LATTICE, Absence.GONE, 0, 1).table();
    double[] ids = whole.numbers("id");
    ids[40] = 400;
    Table typed =
        Table.builder()
            .add("id", ids)
            .add("t", whole.numbers("t"))
            .add("y", whole.numbers("y"))
            .add("x", whole.numbers("x"))
            .build();
    assertThat(Model.ols("y ~ x").panel("id", "t").fit(typed).warnings())
        .anyMatch(text -> text.contains("400") && text.contains("mistyped"));
  }

  @Test
  void aPreparedModelFitsEachResponseOnItsOwnRows() {
    Table table = sample.table();
    assertSame(
        panel.absorb("g").prepare(table, w).fit(table.numbers("y")),
        panel.absorb("g").fit(table, w));
  }

  @Test
  void aScoreWithoutARootSaysSo() {
    Table table = sample.table();
    double[] id = table.numbers("id");
    double[] t = table.numbers("t");
    double[] x = table.numbers("x");
    double[] y =
        IntStream.range(0, id.length)
            .mapToDouble(row -> t[row] * Math.pow(3, id[row] % 6) + 1e-4 * x[row])
            .toArray();
    Table smooth = Table.builder().add("id", id).add("t", t).add("x", x).add("y", y).build();
    assertThatThrownBy(() -> panel.effects(Effects.BOTH).fit(smooth, w))
        .hasMessageContainingAll("no root", "Estimator.TWO_SLS");
  }
}
