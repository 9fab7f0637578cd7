package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Drawn tables with absent rows or changing weights, held against dense matrices. */
class DrawnAbsenceTest {
  private static final Weights W = new Draws(1).directed(64).rowNormalized();
  private static final Weights M = Draws.lattice(8).rowNormalized();
  private static final String DYNAMIC = "y: intercept=2, x=1, W.x=-1, rho=0.4, tau=0.2, eta=0.1";

  /** One period's values of a column, by unit. */
  private static Map<Integer, Double> in(Table data, int period, String column) {
    Map<Integer, Double> values = new TreeMap<>();
    for (int row = 0; row < data.numbers("id").length; row++) {
      if (!data.columnNames().contains("period") || data.numbers("period")[row] == period) {
        values.put((int) data.numbers("id")[row], data.numbers(column)[row]);
      }
    }
    return values;
  }

  /** On the links among the units that have values. */
  private static Map<Integer, Double> lag(Weights weights, Map<Integer, Double> values) {
    double[][] w = Dense.from(weights).a;
    Map<Integer, Double> lags = new TreeMap<>();
    for (int i : values.keySet()) {
      double sum = values.keySet().stream().mapToDouble(j -> w[i][j]).sum();
      assertThat(sum).as("the links left to unit " + i).isPositive();
      lags.put(
          i,
          values.keySet().stream().mapToDouble(j -> w[i][j] * values.get(j)).sum()
              / (weights.normalization() == Normalization.ROW ? sum : 1));
    }
    return lags;
  }

  /** A unit's past is its last period with a row. */
  private static void assertSolvesTheDynamicModel(Table data, IntFunction<Weights> weights) {
    Map<Integer, Double> past = new HashMap<>();
    for (int t = 0; t <= 4; t++) {
      Map<Integer, Double> y = in(data, t, "y");
      Map<Integer, Double> x = in(data, t, "x");
      Map<Integer, Double> wy = lag(weights.apply(t), y);
      Map<Integer, Double> wx = lag(weights.apply(t), x);
      assertThat(y).isNotEmpty();
      for (int i : y.keySet()) {
        assertThat(y.get(i))
            .isCloseTo(
                2 + x.get(i) - wx.get(i) + 0.4 * wy.get(i) + past.getOrDefault(i, 0.0),
                within(1e-10));
        past.put(i, 0.2 * y.get(i) + 0.1 * wy.get(i));
      }
    }
  }

  private static Simulation exact() {
    return Simulation.of(DYNAMIC).periods(4).burnIn(0).effects(Effects.NONE).errors("normal(0)");
  }

  @Test
  void unobservedRowsAreLeftOutOfTheWholePanel() {
    Simulation whole = Simulation.of(DYNAMIC + ", lambda=0.3").periods(19).effects(Effects.BOTH);
    Table all = whole.draw(W);
    Table some = whole.absent(Absence.UNOBSERVED, 0.25).draw(W);
    assertThat(some.numbers("y").length).isCloseTo(960, within(45));
    IntStream.range(0, 20)
        .forEach(t -> assertThat(in(all, t, "y")).containsAllEntriesOf(in(some, t, "y")));
    assertThat(whole.absent(Absence.GONE, 0).draw(W).numbers("y")).isEqualTo(all.numbers("y"));
  }

  @ParameterizedTest
  @EnumSource(names = {"ROW", "SPECTRAL", "VARIANCE"})
  void whereUnitsAreGoneEachPeriodSolvesTheModelOnItsCutWeights(Normalization scale) {
    Weights w = W.normalized(scale);
    assertSolvesTheDynamicModel(exact().absent(Absence.GONE, 0.3).draw(w), any -> w);
  }

  @Test
  void justTheUnitsThatLoseAllNeighboursGoToo() {
    // In a chain each unit's only neighbour is the next, and the last is an island.
    Weights chain = Draws.links(30, unit -> IntStream.range(unit + 1, Math.min(30, unit + 2)));
    Simulation simulation = Simulation.of("y: x=1, rho=0.5").periods(20);
    Table observed = simulation.absent(Absence.UNOBSERVED, 0.1).draw(chain);
    Table left = simulation.absent(Absence.GONE, 0.1).draw(chain);
    for (int t = 1; t <= 20; t++) {
      Set<Integer> units = in(observed, t, "y").keySet();
      assertThat(in(left, t, "y").keySet())
          .containsExactlyInAnyOrderElementsOf(
              IntStream.iterate(29, units::contains, unit -> unit - 1).boxed().toList());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void errorsPassThroughTheCutWeightsAndUnitEffectsStayConstant(int periods) {
    UnaryOperator<Simulation> size = each -> periods == 0 ? each : each.periods(periods);
    Simulation errors = size.apply(Simulation.of("y: lambda=0"));
    Table effects = errors.errors("normal(0)").draw(W);
    Table sums = errors.draw(W);
    Table data =
        size.apply(Simulation.of("y: lambda=0.6"))
            .errorWeights(M)
            .absent(Absence.GONE, 0.3)
            .draw(W);
    for (int t = 1; t <= Math.max(1, periods); t++) {
      Map<Integer, Double> effect = in(effects, t, "y");
      Map<Integer, Double> sum = in(sums, t, "y");
      Map<Integer, Double> u = in(data, t, "y");
      u.replaceAll((i, y) -> y - effect.get(i));
      Map<Integer, Double> mu = lag(M, u);
      assertThat(u)
          .hasSizeBetween(25, 55)
          .allSatisfy(
              (i, value) ->
                  assertThat(value - 0.6 * mu.get(i))
                      .isCloseTo(sum.get(i) - effect.get(i), within(1e-10)));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2})
  void weightsMayChangeAndHaveTheirOwnUnits(double share) {
    List<Weights> each =
        List.of(M, W, Draws.lattice(7).rowNormalized(), W, Draws.lattice(9).rowNormalized());
    Weights changing =
        Weights.byPeriod(
            IntStream.range(0, 5)
                .boxed()
                .collect(
                    Collectors.toMap(
                        String::valueOf,
                        t -> SpatialWeights.of(each.get(t)).withOrigin(Units.Origin.IDS))));
    Table data = exact().absent(Absence.GONE, share).draw(changing);
    assertSolvesTheDynamicModel(data, each::get);
    assertThat(in(data, 2, "y").size()).isCloseTo(49, within((int) (100 * share)));
    assertThatThrownBy(() -> exact().periods(5).draw(changing))
        .hasMessageContaining("draws the periods 0 to 5");
    assertThatThrownBy(() -> Simulation.of("x=1").draw(changing))
        .hasMessageContaining("draws a cross-section");
  }

  @Test
  void aSystemOnLargeWeightsDoesNotDependOnTheThreads() {
    Weights large = Draws.lattice(75).rowNormalized();
    for (Simulation each :
        List.of(Simulation.of(DYNAMIC), Simulation.of(DYNAMIC).equation("v: y=0.5, rho=0.6"))) {
      Simulation gone = each.periods(1).burnIn(1).absent(Absence.GONE, 0.25);
      assertThat(gone.threads(1).draw(large).numbers("y"))
          .isEqualTo(gone.threads(3).draw(large).numbers("y"));
    }
  }

  @Test
  void wrongSharesAndCutsThatAreSingularAreRefused() {
    Simulation simulation = Simulation.of("y: x=1, rho=-1");
    Weights triangles =
        Draws.links(
                60,
                unit ->
                    IntStream.range(unit / 3 * 3, unit / 3 * 3 + 3).filter(other -> other != unit))
            .rowNormalized();
    assertThat(simulation.absent(Absence.UNOBSERVED, 0.3).draw(triangles).numbers("y"))
        .isNotEmpty();
    assertThatThrownBy(() -> simulation.absent(Absence.GONE, 0.3).draw(triangles))
        .hasMessageContaining("singular");
    for (double share : new double[] {-0.1, 1, Double.NaN}) {
      assertThatThrownBy(() -> simulation.absent(Absence.GONE, share).draw(triangles))
          .hasMessageContaining("absent-share must");
    }
    assertThatThrownBy(() -> exact().absent(Absence.GONE, 0.999).draw(M))
        .hasMessageContaining("every row");
  }
}
