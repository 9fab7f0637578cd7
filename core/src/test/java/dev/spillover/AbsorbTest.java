package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Absorbed effects, against their dummies. */
class AbsorbTest {
  private static final int SIDE = 18;
  private static final int ROWS = SIDE * SIDE;

  private final Draws draws = new Draws(2);
  private final Weights w = Draws.lattice(SIDE).rowNormalized();

  private static double[] levels(IntUnaryOperator level) {
    return IntStream.range(0, ROWS).map(level).asDoubleStream().toArray();
  }

  private Table table(Map<String, double[]> more) {
    Table drawn = draws.table(w, 0.5, w, 0.2);
    Table.Builder table = Table.builder();
    drawn.columnNames().forEach(name -> table.add(name, drawn.numbers(name)));
    more.forEach(table::add);
    return table.build();
  }

  /**
   * Random sets fall into parts that no row joins, and the third is often the sum of the others, as
   * age is of cohort and year.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void theRankIsThatOfTheDummies(int seed) {
    Random random = new Random(seed);
    double[] a = levels(row -> row % 3 * 100 + random.nextInt(4 * seed));
    double[] b = levels(row -> row % 3 * 100 + random.nextInt(3 + seed));
    double[] c = seed % 2 == 0 ? Vectors.plusScaled(a, 1, b) : levels(row -> random.nextInt(9));
    Table table = table(Map.of("a", a, "b", b, "c", c));
    for (List<String> sets : List.of(List.of("a"), List.of("a", "b"), List.of("a", "b", "c"))) {
      Fit absorbed = Model.ols("y ~ x").absorb(sets.toArray(String[]::new)).fit(table);
      Fit dummies =
          Model.ols("y ~ x + factor(" + String.join(") + factor(", sets) + ")").fit(table);
      assertThat(absorbed.coefficient("x").df()).isEqualTo(dummies.coefficient("x").df());
      assertThat(absorbed.coefficient("x").stdError())
          .isCloseTo(dummies.coefficient("x").stdError(), within(1e-10));
      assertThat(absorbed.residuals()).containsExactly(dummies.residuals(), within(1e-8));
      assertThat(absorbed.adjustedR2().orElseThrow())
          .isCloseTo(dummies.adjustedR2().orElseThrow(), within(1e-10));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SAR", "SEM", "SAC"})
  void withoutTheCorrectionItIsPlainLikelihoodWithDummies(ModelType type) {
    Table table = table(Map.of("a", levels(row -> row / 40), "b", levels(row -> row % 7)));
    Fit absorbed =
        Model.of(type, "y ~ x + z")
            .absorb("a", "b")
            .correction(Correction.NONE)
            .matchInWeightsOrder()
            .fit(table, w);
    Fit dummies =
        Model.of(type, "y ~ x + z + factor(a) + factor(b)").matchInWeightsOrder().fit(table, w);
    for (Estimate each : absorbed.coefficients()) {
      assertThat(each.estimate())
          .isCloseTo(dummies.coefficient(each.name()).estimate(), within(1e-7));
      assertThat(each.stdError())
          .isCloseTo(dummies.coefficient(each.name()).stdError(), within(1e-7));
    }
    Map<String, Double> effects = absorbed.absorbedEffects().get("b");
    assertThat(effects.get("3") - effects.get("0"))
        .isCloseTo(dummies.coefficient("b=3").estimate(), within(1e-6));
  }

  @Test
  void aRegressorThatTheEffectsSpanIsDroppedHoweverLargeItIs() {
    double[] a = levels(row -> row / 6);
    double[] b = levels(row -> (row + 3) / 6);
    double[] both =
        IntStream.range(0, ROWS)
            .mapToDouble(row -> 1e6 + Math.sin(a[row]) + Math.sqrt(b[row]))
            .toArray();
    double[] shifted = Vectors.plusScaled(draws.normals(ROWS), 1e7, Vectors.filled(ROWS, 1));
    Fit fit =
        Model.ols("y ~ x + both + shifted + one")
            .absorb("a", "b")
            .fit(
                table(
                    Map.of(
                        "a",
                        a,
                        "b",
                        b,
                        "both",
                        both,
                        "shifted",
                        shifted,
                        "one",
                        Vectors.filled(ROWS, 0.1))));
    assertThat(fit.coefficients()).extracting(Estimate::name).containsExactly("x", "shifted");
    assertThat(fit.warnings()).anyMatch(text -> text.startsWith("dropped both, one"));
  }

  @Test
  void beyondFiveThousandLevelsTheRankOfThreeSetsIsBoundedAndSaidToBe() {
    int rows = 40_000;
    Table.Builder table =
        Table.builder().add("y", draws.normals(rows)).add("x", draws.normals(rows));
    List.of("a", "b", "c")
        .forEach(
            name ->
                table.add(
                    name,
                    IntStream.range(0, rows)
                        .mapToDouble(row -> row < 3000 ? row : draws.random.nextInt(3000))
                        .toArray()));
    Fit fit = Model.ols("y ~ x").absorb("a", "b", "c").fit(table.build());
    assertThat(fit.coefficient("x").df()).hasValue(rows - 1 - 8998);
    assertThat(fit.warnings()).anyMatch(text -> text.contains("upper bound 8,998"));
  }

  @Test
  void badLevelsAreRefusedByName() {
    double[] a = levels(row -> row % 5);
    a[17] = Double.NaN;
    Table table = table(Map.of("a", a, "each", levels(row -> row)));
    assertThatThrownBy(() -> Model.ols("y ~ x").absorb("a").fit(table))
        .hasMessageContainingAll("17", "a is missing");
    assertThatThrownBy(() -> Model.ols("y ~ x").absorb("b").fit(table))
        .hasMessageContaining("no column 'b'");
    assertThatThrownBy(() -> Model.ols("y ~ x").absorb("a:")).hasMessageContaining("pairs such as");
    assertThatThrownBy(() -> Model.ols("y ~ x").absorb("each").fit(table))
        .hasMessageContaining("effects");
    assertThat(Model.ols("y ~ x").absorb("a").skipMissing().fit(table).observations())
        .isEqualTo(ROWS - 1);
  }
}
