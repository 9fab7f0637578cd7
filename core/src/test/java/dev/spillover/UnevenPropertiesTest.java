package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.specification.ModelForm;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random options on ragged samples: empty periods, lone rows, blocks without links. */
class UnevenPropertiesTest {
  private static final List<String> SETS =
      List.of("none", "id", "t", "id t", "id g", "g", "h:t", "id t g h");
  private static final List<Vcov> ERRORS =
      List.of(
          Vcov.robust(),
          Vcov.cluster(),
          Vcov.cluster("g", "t"),
          Vcov.driscollKraay(),
          Vcov.conley(1.5).coordinates("east", "north").greatCircle(false).lags(1));

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Model model(DenseSample sample, Random random) {
    ModelType type = any(random, List.of(ModelType.values()));
    Model model =
        sample
            .with(
                Model.of(
                    type, any(random, List.of("y ~ x + z", "y ~ x*z", "y ~ lag(x) + offset(z)"))),
                DenseSample.sets(any(random, SETS)))
            .time("t")
            .threads(1);
    if (!ModelForm.hasError(type)) {
      model = random.nextInt(3) == 0 ? model.vcov(any(random, ERRORS)) : model;
      model = random.nextInt(3) == 0 && ModelForm.hasLag(type) ? model.dynamic() : model;
      model =
          random.nextInt(4) == 0
              ? model.estimator(any(random, List.of(Estimator.values())))
              : model;
    }
    return any(
        random,
        List.of(model, model, model.keepIslands(), model.dropIslands(), model.skipMissing()));
  }

  @Test
  void aFitIsRefusedOrHasSoundNumbersWhateverTheOrderOfTheRows() {
    int fitted = 0;
    for (int seed = 0; seed < Integer.getInteger("spillover.draws", 150); seed++) {
      Random random = new Random(seed * 7919L);
      Absence absence = any(random, List.of(Absence.values()));
      DenseSample sample =
          new DenseSample(
              any(random, List.of(DenseSample.Links.values())),
              absence,
              random.nextDouble() * (absence == Absence.GONE ? 0.7 : 0.2),
              seed);
      int thinned = random.nextInt(2 * DenseSample.PERIODS);
      Table table = sample.table(cell -> cell / DenseSample.UNITS != thinned || cell % 17 == 0);
      Model model = model(sample, random);
      try {
        Fit fit = model.fit(table, sample.weights);
        check(fit, model.fit(reversed(table), sample.weights), table);
        fitted++;
      } catch (SpilloverException refused) {
        assertThat(refused.getMessage()).doesNotContain("null", "NaN");
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
    assertThat(fitted).isGreaterThan(75);
  }

  private static Table reversed(Table table) {
    int[] rows =
        IntStream.range(0, table.rowCount()).map(row -> table.rowCount() - 1 - row).toArray();
    Table.Builder other = Table.builder();
    table.columnNames().forEach(name -> other.add(name, Vectors.gather(table.numbers(name), rows)));
    return other.build();
  }

  private static void check(Fit fit, Fit reordered, Table table) {
    boolean undefined = fit.warnings().stream().anyMatch(text -> text.contains("undefined"));
    for (Estimate each : fit.coefficients()) {
      assertThat(each.estimate())
          .isCloseTo(
              reordered.coefficient(each.name()).estimate(),
              within(1e-6 * (1 + Math.abs(each.estimate()))));
      assertThat(undefined || each.stdError() > 0).isTrue();
    }
    assertThat(fit.rows()).hasSize((int) fit.observations()).doesNotHaveDuplicates();
    assertThat(Vectors.plusScaled(fit.fittedValues(), 1, fit.residuals()))
        .containsExactly(Vectors.gather(table.numbers("y"), fit.rows()), within(1e-9));
    Stream.concat(fit.impacts().stream(), fit.averageImpacts().stream())
        .forEach(impact -> assertThat(impact.total().estimate()).isFinite());
    Stream.concat(
            Stream.of(fit.unitEffects(), fit.periodEffects()),
            fit.absorbedEffects().values().stream())
        .forEach(effects -> assertThat(effects.values()).allMatch(Double::isFinite));
    assertThat(fit.tests()).allMatch(test -> !(test.p() < 0 || test.p() > 1));
    Table raised =
        Table.builder()
            .add("id", new double[] {table.numbers("id")[0]})
            .add("x", new double[] {1})
            .build();
    assertThat(Vectors.sum(fit.whatIf(raised))).isFinite();
  }
}
