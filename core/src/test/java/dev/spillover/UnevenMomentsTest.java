package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** GMM with absent rows or changing weights, held against dense matrices. */
class UnevenMomentsTest {
  private static final Model GMM = Model.sar("y ~ x").estimator(Estimator.GMM);

  private static DenseSample sample(DenseSample.Links links, Absence absence) {
    return new DenseSample(links, absence, absence == Absence.GONE ? 0.2 : 0.03, 7);
  }

  @ParameterizedTest
  @CsvSource({
    "LATTICE, UNOBSERVED, id t, true",
    "DIRECTED, GONE, id, true",
    "CHANGING, GONE, id t, true",
    "CHANGING, UNOBSERVED, id, false",
    "UNSCALED, GONE, t, false"
  })
  void theFitIsThatOfDenseMatrices(
      DenseSample.Links links, Absence absence, String names, boolean dynamic) {
    DenseSample sample = sample(links, absence);
    List<String> sets = DenseSample.sets(names);
    DenseUnevenMoments dense = new DenseUnevenMoments(sample, sets, dynamic);
    Model plain = sample.with(dynamic ? GMM.dynamic() : GMM, sets);
    for (boolean robust : List.of(false, true)) {
      Model model = robust ? plain.robust() : plain;
      Dense want = dense.estimate(robust);
      Dense covariance = Dense.of(want.rows(), want.rows(), (i, j) -> want.a[i][j + 1]);
      DenseSample.assertMatches(
          model.time("t").fit(sample.table(), sample.weights), want, covariance, 1e-7);
      DenseSample.assertMatches(
          model.fit(sample.streamed(), sample.weights), want, covariance, 1e-7);
    }
  }

  @ParameterizedTest
  @CsvSource({"LATTICE, UNOBSERVED", "DIRECTED, GONE", "CHANGING, GONE"})
  void theMomentsHaveTheMeanAndVarianceThatTheFitAssumes(DenseSample.Links links, Absence absence) {
    for (String names : List.of("id", "t", "id t")) {
      DenseUnevenMoments dense =
          new DenseUnevenMoments(sample(links, absence), DenseSample.sets(names), true);
      for (int a = 0; a < 2; a++) {
        Dense exact = dense.p.times(dense.forms.get(a)).times(dense.p);
        double variance = exact.dot(exact) / 2;
        boolean both = names.equals("id t");
        assertThat(exact.trace() / 2 / Math.sqrt(variance))
            .isCloseTo(0, within(both ? 0.02 : 1e-10));
        // Under both effects it is approximate: with 36 units and changing weights, 7% too large.
        assertThat(dense.covariance(a, a) / variance)
            .isBetween(both ? 0.98 : 1 - 1e-10, both ? 1.08 : 1 + 1e-10);
      }
    }
  }

  @Test
  void aSystemWithTwoWeightsDoesNotDependOnTheThreads() {
    Weights far =
        Draws.links(400, unit -> IntStream.of(unit - 3, unit + 3, unit + 7)).rowNormalized();
    UnevenDraws draws =
        new UnevenDraws(
            70,
            List.of(
                List.of(Draws.rook(20).rowNormalized(), Draws.lattice(20).rowNormalized()),
                List.of(far)));
    draws.rho = new double[] {0.3, 0.2};
    draws.cross = 0.4;
    draws.tau = 0;
    draws.eta = 0;
    Table table = draws.table(1);
    Model model =
        Model.sar("y ~ v + x")
            .equation("v ~ y + z")
            .panel("id", "period")
            .effects(Effects.BOTH)
            .absent(Absence.GONE)
            .estimator(Estimator.GMM);
    for (Model each : List.of(model, model.robust())) {
      Fit one = each.threads(1).fitSystem(table, draws.weights()).equations().get(1);
      Fit three = each.threads(3).fitSystem(table, draws.weights()).equations().get(1);
      assertThat(three.covariance()).isDeepEqualTo(one.covariance());
      assertThat(three.coefficient("rho2").estimate())
          .isEqualTo(one.coefficient("rho2").estimate())
          .isCloseTo(0.2, within(0.03));
    }
  }

  @Test
  void neighboursThatComeAndGoTogetherInALongPanelAreRefused() {
    Weights ring =
        Draws.links(500, unit -> IntStream.of(unit - 2, unit - 1, unit + 1, unit + 2))
            .rowNormalized();
    Model model =
        GMM.panel("id", "period").absent(Absence.GONE).keepIslands().effects(Effects.BOTH);
    assertThatThrownBy(() -> model.fit(stays(5), ring))
        .hasMessageContaining("come and go together");
    assertThat(model.effects(Effects.UNIT).fit(stays(5), ring).observations()).isEqualTo(1500);
    assertThat(model.fit(stays(1), ring).observations()).isEqualTo(1500);
  }

  /** Each run of so many units stays for three periods of 52. */
  private static Table stays(int run) {
    Draws draws = new Draws(1);
    int[] starts = draws.random.ints(500, 0, 50).toArray();
    return Table.builder()
        .add("id", IntStream.range(0, 1500).map(row -> row / 3).asDoubleStream().toArray())
        .add(
            "period",
            IntStream.range(0, 1500).mapToDouble(row -> starts[row / 3 / run] + row % 3).toArray())
        .add("x", draws.normals(1500))
        .add("y", draws.normals(1500))
        .build();
  }

  @Test
  void aSmallSampleGetsAWarning() {
    UnevenDraws draws = new UnevenDraws(4, List.of(List.of(Draws.rook(5).rowNormalized())));
    Model model = GMM.panel("id", "period").absent(Absence.GONE);
    assertThat(model.dynamic().fit(draws.table(1), draws.weights()).warnings())
        .anyMatch(text -> text.contains("net of its effects"));
    assertThat(model.effects(Effects.NONE).fit(draws.table(1), draws.weights()).warnings())
        .noneMatch(text -> text.contains("net of its effects"));
  }

  @Test
  void absorbedEffectsAndClustersAreRefused() {
    DenseSample sample = sample(DenseSample.Links.LATTICE, Absence.GONE);
    Model model = sample.with(GMM, List.of("id")).time("t");
    for (Model refused : List.of(model.absorb("g"), model.vcov(Vcov.cluster()))) {
      assertThatThrownBy(() -> refused.fit(sample.table(), sample.weights))
          .isInstanceOf(SpilloverException.class)
          .hasMessageContaining("TWO_SLS");
    }
  }
}
