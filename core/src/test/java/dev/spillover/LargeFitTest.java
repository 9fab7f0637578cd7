package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.SpatialWeights;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sparse paths: the search on hard cases, probed standard errors, threads and refusals. */
class LargeFitTest {
  private static final String FORMULA = "y ~ x + z";

  private static Weights weights(String kind, int side, Draws draws) {
    int n = side * side;
    return switch (kind) {
      case "binary" -> Draws.lattice(side);
      case "directed" -> draws.directed(n).rowNormalized();
      case "pieces" ->
          Draws.links(
                  n,
                  unit ->
                      Draws.triangular(unit, side)
                          .filter(
                              other ->
                                  other / 50 == unit / 50 && other % 97 != 0 && unit % 97 != 0))
              .rowNormalized();
      case "hub" ->
          Draws.links(
                  n,
                  unit ->
                      unit == 0
                          ? IntStream.range(0, n)
                          : IntStream.concat(IntStream.of(0), Draws.triangular(unit, side)))
              .rowNormalized();
      case "acyclic" ->
          Draws.links(n, unit -> Draws.triangular(unit, side).filter(other -> other < unit))
              .rowNormalized();
      case "chain" ->
          Draws.links(
              n, unit -> unit == 0 ? IntStream.of(1) : IntStream.of(unit - 1, unit - 2, unit - 5));
      default -> Draws.lattice(side).rowNormalized();
    };
  }

  @ParameterizedTest
  @CsvSource({
    "lattice,0.6",
    "lattice,0.999",
    "lattice,-1.8",
    "lattice,0",
    "binary,0.165",
    "binary,-0.3",
    "directed,0.999",
    "directed,-1.1",
    "pieces,0.99",
    "pieces,-0.9",
    "hub,0.9",
    "acyclic,0.7",
    "chain,0.3"
  })
  void searchOnFactorisationsFindsTheEigenvaluesOptimum(String kind, double rho) {
    Draws draws = new Draws(kind.hashCode());
    Weights w = weights(kind, 29, draws);
    Table table = draws.table(w, rho, w, 0);
    for (Model model : List.of(Model.sar(FORMULA), Model.sem(FORMULA), Model.sac(FORMULA))) {
      Fit want = model.logDeterminant(LogDeterminantMethod.EIGEN).fit(table, w);
      Fit got = model.fit(table, w);
      assertThat(got.details().get("Log-determinant")).contains("sparse");
      assertThat(got.logLikelihood().orElseThrow())
          .isCloseTo(want.logLikelihood().orElseThrow(), within(1e-6));
      for (Estimate estimate : want.coefficients().subList(1, want.coefficients().size())) {
        assertThat(got.coefficient(estimate.name()).estimate())
            .isCloseTo(estimate.estimate(), within(1e-8));
        assertThat(got.coefficient(estimate.name()).stdError())
            .isCloseTo(estimate.stdError(), withinPercentage(1e-3));
      }
      for (int j = 0; j < want.impacts().size(); j++) {
        assertThat(got.impacts().get(j).direct().estimate())
            .isCloseTo(want.impacts().get(j).direct().estimate(), withinPercentage(1e-4));
      }
    }
  }

  /** On groups, the overview has a high false peak in a corner of the intervals. */
  @Test
  void falsePeakOfTheOverviewDoesNotHideTheTrueOne() {
    Weights groups = Draws.links(267, unit -> IntStream.range(unit / 12 * 12, unit / 12 * 12 + 12));
    Draws draws = new Draws(14);
    for (int draw = 0; draw < 12; draw++) {
      Table table =
          Table.builder()
              .add("y", Draws.solve(groups, 0.085, draws.normals(267)))
              .add("x", draws.normals(267))
              .build();
      Model model = Model.sac("y ~ x");
      assertThat(
              model
                  .logDeterminant(LogDeterminantMethod.CHOLESKY)
                  .fit(table, groups)
                  .logLikelihood()
                  .orElseThrow())
          .isCloseTo(model.fit(table, groups).logLikelihood().orElseThrow(), within(1e-6));
    }
  }

  /** Two separate copies of a sample have its estimates, and half of its exact covariance. */
  @ParameterizedTest
  @CsvSource({
    "SAR,lattice,0.6,false",
    "SEM,directed,0.7,false",
    "SEM,hub,0.6,false",
    "SEM,pieces,0.97,false",
    "SAC,directed,0.5,false",
    "SAC,pieces,0.4,true"
  })
  void probedStandardErrorsAreWithinATenthOfAPercent(
      ModelType type, String kind, double strength, boolean twoWeights) {
    Draws draws = new Draws(7);
    Weights w = weights(kind, 52, draws);
    Weights m = twoWeights ? draws.directed(w.size()).rowNormalized() : w;
    Table table =
        draws.table(
            w, type == ModelType.SEM ? 0 : strength, m, type == ModelType.SAR ? 0 : strength);

    Model model = Model.of(type, FORMULA);
    Fit exact = (twoWeights ? model.errorWeights(m) : model).fit(table, w);
    Fit probed = (twoWeights ? model.errorWeights(twice(m)) : model).fit(twice(table), twice(w));
    assertThat(exact.details().get("Standard errors")).contains("exact");
    // With two weights this size would take more probes than there are columns to solve for.
    assertThat(probed.details().get("Standard errors")).contains(twoWeights ? "exact" : "probes");
    assertThat(probed.warnings()).noneMatch(warning -> warning.contains("probes"));
    for (Estimate estimate : exact.coefficients()) {
      assertThat(probed.coefficient(estimate.name()).estimate())
          .isCloseTo(estimate.estimate(), within(1e-7));
      assertThat(probed.coefficient(estimate.name()).stdError())
          .isCloseTo(estimate.stdError() / Math.sqrt(2), withinPercentage(0.1));
    }
    for (int j = 0; j < exact.impacts().size(); j++) {
      assertThat(probed.impacts().get(j).indirect().estimate())
          .isCloseTo(exact.impacts().get(j).indirect().estimate(), withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lattice", "directed"})
  void robustGmmOnProbesIsCloseToTheExactOne(String kind) {
    Draws draws = new Draws(13);
    Weights w = weights(kind, 52, draws);
    Table table =
        draws.table(
            w,
            0.7,
            Vectors.product(
                draws.normals(w.size()), draws.random.doubles(w.size(), 1, 5).toArray()));
    Model model = Model.sar(FORMULA).estimator(Estimator.GMM);
    Estimate exact = model.fit(table, w).coefficient("rho");
    Fit probed = model.fit(twice(table), twice(w));
    assertThat(probed.details().get("Standard errors")).contains("probes");
    assertThat(probed.coefficient("rho").estimate())
        .isCloseTo(exact.estimate(), within(0.01 * exact.stdError()));
    assertThat(probed.coefficient("rho").stdError())
        .isCloseTo(exact.stdError() / Math.sqrt(2), withinPercentage(0.3));
  }

  private static Table twice(Table table) {
    Table.Builder doubled = Table.builder();
    table
        .columnNames()
        .forEach(
            name -> doubled.add(name, Vectors.append(table.numbers(name), table.numbers(name))));
    return doubled.build();
  }

  private static Weights twice(Weights weights) {
    Network network = SpatialWeights.of(weights).network();
    Csr w = network.operator().matrix();
    int n = w.size();
    return Draws.links(
            2 * n,
            unit -> {
              int row = network.rowOf()[unit % n];
              return Arrays.stream(w.columns(), w.start(row), w.end(row))
                  .map(column -> network.unitAt()[column] + unit / n * n);
            })
        .rowNormalized();
  }

  @ParameterizedTest
  @ValueSource(strings = {"lattice", "directed"})
  void resultsDoNotDependOnThreadsOrOnEarlierFits(String kind) {
    Weights w = weights(kind, 200, new Draws(8));
    Table table = new Draws(9).table(w, 0.6, w, 0.2);
    Fit first = Model.sac(FORMULA).threads(1).fit(table, w);
    for (Weights again : List.of(w, weights(kind, 200, new Draws(8)))) {
      Fit other = Model.sac(FORMULA).threads(3).fit(table, again);
      assertThat(other.coefficients()).isEqualTo(first.coefficients());
      assertThat(other.impacts()).isEqualTo(first.impacts());
    }
  }

  @ParameterizedTest
  @CsvSource({"CHEBYSHEV,lattice", "CHEBYSHEV,directed", "MC,lattice", "MC,directed"})
  void approximationsComeCloseAndSayWhatTheyAre(LogDeterminantMethod method, String kind) {
    Draws draws = new Draws(10);
    Weights w = weights(kind, 80, draws);
    Table table = draws.table(w, 0.8, w, 0);
    Estimate exact = Model.sar(FORMULA).fit(table, w).coefficient("rho");
    Fit fit = Model.sar(FORMULA).logDeterminant(method).fit(table, w);
    assertThat(fit.coefficient("rho").estimate())
        .isCloseTo(exact.estimate(), within(0.1 * exact.stdError()));
    assertThat(fit.coefficient("rho").stdError()).isCloseTo(exact.stdError(), withinPercentage(1));
    assertThat(fit.details().get("Log-determinant"))
        .contains("approximate", "order", "estimated error");
  }

  @Test
  void graphThatFillsInIsFittedByASeriesUnlessAnExactMethodIsNamed() {
    Draws draws = new Draws(11);
    Weights w = Draws.links(150_000, unit -> draws.random.ints(4, 0, 150_000)).rowNormalized();
    Table table = draws.table(w, 0.5, w, 0);
    assertThatThrownBy(
            () -> Model.sar(FORMULA).logDeterminant(LogDeterminantMethod.LU).fit(table, w))
        .isInstanceOf(SpilloverException.class)
        .hasMessageContainingAll("LogDeterminantMethod.CHEBYSHEV", "Estimator.GMM", "GB");
    assertThatThrownBy(() -> w.logDeterminant().at(0.5)).hasMessageContaining("fills in");
    Fit fit = Model.sar(FORMULA).fit(table, w);
    Fit named =
        Model.sar(FORMULA).logDeterminant(LogDeterminantMethod.CHEBYSHEV).seed(2).fit(table, w);
    Estimate rho = fit.coefficient("rho");
    assertThat(rho.estimate())
        .isCloseTo(0.5, within(0.01))
        .isCloseTo(named.coefficient("rho").estimate(), within(0.05 * rho.stdError()));
    assertThat(fit.approximationError().orElseThrow()).isBetween(1e-6, 0.05);
    assertThat(fit.details().get("Log-determinant")).contains("approximate");
    Fit gmm = Model.sar(FORMULA).estimator(Estimator.GMM).fit(table, w);
    assertThat(gmm.coefficient("rho").estimate()).isCloseTo(0.5, within(0.01));
    assertThat(gmm.warnings()).anyMatch(warning -> warning.contains("P = W"));
    assertThat(gmm.impacts().get(0).direct().estimate())
        .isCloseTo(fit.impacts().get(0).direct().estimate(), within(0.01));
    assertThat(FittedModel.of(gmm).warningOfImpacts().orElseThrow()).contains("rests on a series");
  }

  @Test
  void interruptStopsAFitAndLeavesTheWeightsUsable() {
    Weights w = Draws.lattice(100).rowNormalized();
    Table table = new Draws(12).table(w, 0.6, w, 0);
    Model interrupted =
        Model.sar(FORMULA)
            .progress(
                stage -> {
                  if (stage.contains("weights") && !stage.contains("joining")) {
                    Thread.currentThread().interrupt();
                  }
                });
    assertThatThrownBy(() -> interrupted.fit(table, w)).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("spillover"));
    assertThat(Model.sar(FORMULA).fit(table, w).coefficient("rho").estimate())
        .isCloseTo(0.6, within(0.03));
  }

  @Test
  void timeLimitEndsAFitAtItsNextStepAndLeavesTheWeightsUsable() {
    Weights w = Draws.lattice(80).rowNormalized();
    Table table = new Draws(1).table(w, 0.5, w, 0);
    Model model = Model.sar("y ~ x + z");
    List<String> stages = new ArrayList<>();
    Consumer<String> slow =
        stage -> {
          stages.add(stage);
          for (long start = System.nanoTime(); System.nanoTime() - start < 30_000_000; ) {
            LockSupport.parkNanos(30_000_000);
          }
        };
    assertThatThrownBy(() -> model.timeLimit(Duration.ofMillis(20)).progress(slow).fit(table, w))
        .isInstanceOf(CancellationException.class)
        .hasMessage("the time limit of 0.02 s has passed");
    assertThat(stages).hasSize(1);
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
    assertThat(model.timeLimit(Duration.ofDays(1_000_000)).fit(table, w).coefficients())
        .isEqualTo(model.fit(table, Draws.lattice(80).rowNormalized()).coefficients());
    assertThatThrownBy(() -> model.timeLimit(Duration.ZERO)).isInstanceOf(SpilloverException.class);
  }
}
