package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spillover.internal.factor.FillForecast;
import dev.spillover.internal.factor.TooMuchFillException;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.logdet.LogDetSources;
import dev.spillover.internal.logdet.Stakes;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Graph;
import dev.spillover.internal.spectral.SpatialOperator;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The series that stands in where weights cannot be factorised, at sizes where they can. */
class NetworkSeriesTest {
  private static final int UNITS = 600;

  /** Each unit links to four earlier ones, chosen by how many links they have. */
  private static Weights preferential(int units, Random random) {
    List<Integer> ends = new ArrayList<>(List.of(0));
    List<Set<Integer>> links = Stream.<Set<Integer>>generate(HashSet::new).limit(units).toList();
    for (int unit = 1; unit < units; unit++) {
      for (int pick : random.ints(4, 0, ends.size()).toArray()) {
        int other = ends.get(pick);
        links.get(unit).add(other);
        links.get(other).add(unit);
        ends.addAll(List.of(unit, other));
      }
    }
    return Draws.links(units, unit -> links.get(unit).stream().mapToInt(other -> other));
  }

  private static Weights network(boolean directed) {
    Random random = new Random(1);
    return (directed
            ? Draws.links(UNITS, unit -> random.ints(6, 0, UNITS))
            : preferential(UNITS, random))
        .rowNormalized();
  }

  @ParameterizedTest
  @CsvSource({
    "false, 0.5, 1",
    "true, 0.5, 1",
    "false, 0.85, 1",
    "true, 0.8, 1",
    "true, -0.6, 1",
    "false, 0.5, 5"
  })
  void itsSlopeIsWithinItsStatedErrorAndThatIsSmall(boolean directed, double rho, int periods) {
    SpatialOperator w = SpatialWeights.of(network(directed)).network().operator();
    LogDetSources sources = new LogDetSources(w);
    try (Workers workers = new Workers(1)) {
      LogDetSource exact = sources.quickestExact(workers);
      double slope = exact.slope(rho);
      int within = 0;
      for (int seed = 0; seed < 100; seed++) {
        LogDetSource series = sources.settled(seed, new Stakes(periods, 0), workers);
        double error = series.slopeError(rho).orElseThrow();
        within += Math.abs(series.slope(rho) - slope) <= error ? 1 : 0;
        double information = w.squaredNorm() + Math.abs(exact.near(rho).curve().curvature(rho));
        assertThat(periods * error / Math.sqrt(periods * information)).isLessThan(0.05);
      }
      assertThat(within).isGreaterThanOrEqualTo(90);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, SAR", "true, SAR", "false, SEM"})
  void aFitByASeriesIsWithinItsStatedErrorOfTheExactOne(boolean directed, ModelType type) {
    Weights w = network(directed);
    Table table = new Draws(2).table(w, 0.4, w, 0.3);
    Model model = Model.of(type, "y ~ x + z").threads(1);
    String name = type == ModelType.SAR ? "rho" : "lambda";
    Fit exact = model.fit(table, w);
    assertThat(exact.approximationError()).isEmpty();
    Estimate wanted = exact.coefficient(name);
    long within =
        IntStream.range(0, 20)
            .mapToObj(
                seed -> model.logDeterminant(LogDeterminantMethod.MC).seed(seed).fit(table, w))
            .filter(
                fit ->
                    Math.abs(fit.coefficient(name).estimate() - wanted.estimate())
                        <= fit.approximationError().orElseThrow() * wanted.stdError())
            .count();
    assertThat(within).isGreaterThanOrEqualTo(18);
  }

  private static Graph graph(int units, IntFunction<IntStream> neighbours) {
    SpatialOperator w = SpatialWeights.of(Draws.links(units, neighbours)).network().operator();
    return Graph.of(List.of(w.matrix(), w.transpose()));
  }

  @Test
  void theForecastOfFillSparesWhatCanBeFactorised() {
    int side = 510;
    int units = side * side;
    Random random = new Random(3);
    assertThatThrownBy(() -> FillForecast.refuse(graph(units, unit -> random.ints(4, 0, units))))
        .isInstanceOf(TooMuchFillException.class);
    List<IntFunction<IntStream>> affordable =
        List.of(
            unit -> IntStream.concat(Draws.triangular(unit, side), IntStream.of(0)),
            unit ->
                IntStream.concat(
                    Draws.triangular(unit, side), random.ints(unit % 100 == 0 ? 1 : 0, 0, units)),
            unit -> random.ints(5, 0, 5000),
            unit -> IntStream.of(unit / 2, unit / 4, unit / 8));
    affordable.forEach(
        links ->
            assertThatCode(() -> FillForecast.refuse(graph(units, links)))
                .doesNotThrowAnyException());
  }
}
