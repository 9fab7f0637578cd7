package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How rows are matched when no id column is known. */
class IdSearchTest {
  private static final int UNITS = 36;
  private static final int[] IN_ORDER = IntStream.range(0, UNITS).toArray();
  private static final int[] SHUFFLED = IntStream.range(0, UNITS).map(i -> i * 7 % UNITS).toArray();
  private static final int[] REVERSED = IntStream.range(0, UNITS).map(i -> UNITS - 1 - i).toArray();

  private final Weights plain = Draws.lattice(6).rowNormalized();
  private final Table table = new Draws(1).table(plain, 0.5, plain, 0);
  private final Model model = Model.sar("y ~ x + z");
  private final double rho = rho(model.fit(table, plain));

  private static Weights named(String prefix) {
    List<String> from = new ArrayList<>();
    List<String> to = new ArrayList<>();
    for (int unit : IN_ORDER) {
      Draws.triangular(unit, 6)
          .filter(other -> other >= 0 && other < UNITS)
          .forEach(
              other -> {
                from.add(prefix + unit);
                to.add(prefix + other);
              });
    }
    return Weights.fromEdges(from, to, Vectors.filled(from.size(), 1)).rowNormalized();
  }

  private static List<String> ids(String prefix, int[] units) {
    return Arrays.stream(units).mapToObj(unit -> prefix + unit).toList();
  }

  private Table.Builder rows(int[] units) {
    Table.Builder builder = Table.builder();
    table
        .columnNames()
        .forEach(name -> builder.add(name, Vectors.gather(table.numbers(name), units)));
    return builder;
  }

  private static double rho(Fit fit) {
    return fit.coefficient("rho").estimate();
  }

  @ParameterizedTest
  @CsvSource({"code,'',code", "'','',the unnamed first column", "name,unit ,name"})
  void theOneColumnThatHoldsTheIdsIsUsed(String column, String prefix, String words) {
    Table sorted = rows(SHUFFLED).add(column, ids(prefix, SHUFFLED)).build();
    for (Model each : List.of(model, Model.sar("y ~ ."))) {
      Fit fit = each.fit(sorted, named(prefix));
      assertThat(rho(fit)).isCloseTo(rho, within(1e-9));
      assertThat(fit.warnings())
          .anyMatch(
              text -> text.contains("matched on " + words) && text.contains("matchByRowNumber()"));
      assertThat(fit.details().get("Data")).contains("on " + words);
    }
  }

  @Test
  void aColumnThatAgreesKeepsTheOrderAndTheOthersAreNamed() {
    Fit fit =
        model.fit(
            rows(IN_ORDER).add("rank", ids("", SHUFFLED)).add("code", ids("", IN_ORDER)).build(),
            named(""));
    assertThat(rho(fit)).isCloseTo(rho, within(1e-9));
    assertThat(fit.warnings()).singleElement().asString().contains("as code confirms", "in rank");
    assertThat(
            model.fit(rows(IN_ORDER).add("code", ids("", IN_ORDER)).build(), named("")).warnings())
        .isEmpty();
  }

  @Test
  void columnsThatDisagreeAreRefusedUnlessTheOrderIsConfirmed() {
    Table two = rows(IN_ORDER).add("a", ids("", SHUFFLED)).add("b", ids("", REVERSED)).build();
    assertThatThrownBy(() -> model.fit(two, named(""))).hasMessageContainingAll("a, b", "id()");
    Fit confirmed = model.matchByRowNumber().fit(two, named(""));
    assertThat(rho(confirmed)).isCloseTo(rho, within(1e-9));
    assertThat(confirmed.warnings()).isEmpty();
  }

  @Test
  void theModelsColumnsAreNoIdsAndPositionsAloneGetAWarning() {
    Table ranked =
        rows(IN_ORDER).add("rank", Arrays.stream(SHUFFLED).asDoubleStream().toArray()).build();
    assertThat(Model.sar("y ~ x + rank").fit(ranked, named("")).warnings())
        .anyMatch(text -> text.contains("matched by their position"));
    // The caller's own arrays have no ids to look for.
    assertThat(rho(model.fit(ranked, plain))).isEqualTo(rho);
    assertThat(model.fit(ranked, plain).warnings()).isEmpty();
  }

  private Table panel(IntFunction<String> id, String time) {
    Draws draws = new Draws(2);
    return Table.builder()
        .add("id", IntStream.range(0, 3 * UNITS).mapToObj(id).toList())
        .add(
            time,
            IntStream.range(0, 3 * UNITS).mapToDouble(row -> Math.floorDiv(row, UNITS)).toArray())
        .add("y", draws.normals(3 * UNITS))
        .add("x", draws.normals(3 * UNITS))
        .build();
  }

  @Test
  void aPanelsBadIdsAreCalledThat() {
    Table typo = panel(row -> row == 40 ? "U4" : "u" + row % UNITS, "t");
    Model model = Model.sar("y ~ x").panel("id", "t");
    assertThat(model.fit(typo, named("u")).warnings().get(0))
        .contains("U4", "index 40", "u4", "mistyped");
    assertThatThrownBy(() -> model.refuseMissing().fit(typo, named("u")))
        .hasMessageContainingAll("U4", "index 40", "u4", "mistyped");
    assertThatThrownBy(
            () ->
                Model.ols("y ~ x")
                    .panel("id", "t")
                    .fit(panel(row -> row == 4 || row == 5 ? "" : "u" + row % UNITS, "t")))
        .hasMessageContainingAll("index 4", "is empty");
  }

  @Test
  void absentColumnsAreExplained() {
    Table wide =
        rows(IN_ORDER)
            .add("id", ids("", IN_ORDER))
            .add("gdp_2001", new double[UNITS])
            .add("gdp_2002", new double[UNITS])
            .add("per-head", new double[UNITS])
            .build();
    assertThatThrownBy(() -> model.panel("id", "year").fit(wide, plain))
        .hasMessageContainingAll("gdp_2001", "must be long");
    assertThatThrownBy(() -> Model.ols("gdp ~ x").fit(wide)).hasMessageContaining("must be long");
    assertThatThrownBy(() -> Model.ols("y ~ per-head").fit(wide))
        .hasMessageContaining("`per-head`");
  }
}
