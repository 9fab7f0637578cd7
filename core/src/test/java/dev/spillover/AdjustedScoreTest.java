package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Maximum likelihood on uneven samples, against the dense matrices that define it. */
class AdjustedScoreTest {
  @ParameterizedTest
  @CsvSource({
    "SAR, LATTICE, UNOBSERVED, id t",
    "SAR, DIRECTED, UNOBSERVED, id",
    "SDM, UNSCALED, UNOBSERVED, id t",
    "SAR, CHANGING, UNOBSERVED, id g",
    "SAR, LATTICE, UNOBSERVED, none",
    "SEM, LATTICE, UNOBSERVED, id t",
    "SEM, UNSCALED, UNOBSERVED, id t",
    "SEM, UNSCALED, UNOBSERVED, t",
    "SDEM, DIRECTED, UNOBSERVED, t",
    "SEM, LATTICE, UNOBSERVED, none",
    "SAR, LATTICE, GONE, id t",
    "SDM, DIRECTED, GONE, id t g",
    "SAR, UNSCALED, GONE, id h:t",
    "SEM, LATTICE, GONE, id t",
    "SDEM, CHANGING, GONE, id g",
    "SEM, UNSCALED, GONE, t",
    "SAC, LATTICE, GONE, id t",
    "SAC, CHANGING, GONE, g h",
    "SAC, LATTICE, GONE, none",
    "SAR, CHANGING, GONE, none"
  })
  void solvesTheScoreAndInvertsItsInformation(
      ModelType type, DenseSample.Links links, Absence absence, String sets) {
    DenseSample sample = new DenseSample(links, absence, absence == Absence.GONE ? 0.2 : 0.04, 3);
    check(sample, type, DenseSample.sets(sets), false, true);
  }

  @Test
  void errorWeightsTurnG() {
    check(
        new DenseSample(DenseSample.Links.DIRECTED, Absence.GONE, 0.1, 4),
        ModelType.SAC,
        List.of("id", "t"),
        true,
        true);
  }

  @ParameterizedTest
  @EnumSource(names = {"SAR", "SEM", "SAC"})
  void withoutTheCorrectionTheTracesAreNotProjected(ModelType type) {
    check(
        new DenseSample(DenseSample.Links.LATTICE, Absence.GONE, 0.1, 5),
        type,
        List.of("id", "t"),
        false,
        false);
  }

  private static void check(
      DenseSample sample, ModelType type, List<String> sets, boolean ownM, boolean corrected) {
    Model model = sample.with(Model.of(type, "y ~ x + z"), sets).time("t");
    model = ownM ? model.errorWeights(sample.other) : model;
    Fit fit =
        (corrected ? model : model.correction(Correction.NONE)).fit(sample.table(), sample.weights);
    boolean lag = ModelForm.hasLag(type);
    boolean error = ModelForm.hasError(type);
    boolean gone = sample.absence == Absence.GONE;
    Dense fullM = ownM ? sample.fullOther() : sample.full();
    boolean[] present = sample.present(sample.full(), fullM);
    Dense w = gone ? sample.cut(sample.full(), present) : sample.full();
    Dense m = gone ? sample.cut(fullM, present) : fullM;
    Dense s = DenseSample.picking(sample.complete(present, type == ModelType.SDEM ? 2 : 1));
    Dense a = w.filter(lag ? fit.coefficient("rho").estimate() : 0);
    Dense b = m.filter(error ? fit.coefficient("lambda").estimate() : 0);
    Dense x = sample.column("x").beside(sample.column("z"));
    x = ModelForm.hasDurbin(type) ? x.beside(w.times(x)) : x;
    x = sets.isEmpty() ? Dense.of(x.rows(), 1, (i, j) -> 1).beside(x) : x;
    Dense p = DenseSample.off(s.times(b).times(sample.dummies(sets)));
    Dense toErrors = p.times(s).times(b);
    Dense y = sample.column("y");
    Dense beta = toErrors.times(x).regress(toErrors.times(a.times(y)));
    Dense u = a.times(y).plus(-1, x.times(beta));
    Dense e = toErrors.times(u);
    Dense inTraces = corrected ? p : Dense.identity(p.rows());
    double sigma2 = e.dot(e) / inTraces.trace();

    List<Score> scores = new ArrayList<>();
    if (lag) {
      scores.add(
          new Score(
              b.times(w).times(a.inverse()).times(b.inverse()),
              s.times(b.times(w.times(y))),
              false));
    }
    if (error) {
      Dense h = m.times(b.inverse());
      scores.add(new Score(h, s.times(gone ? h.times(s.transposed().times(e)) : m.times(u)), gone));
    }
    Dense means = toErrors.times(x);
    for (Score score : scores) {
      assertThat(score.fall.dot(e) / sigma2)
          .isCloseTo(score.cut(inTraces, s).trace(), within(1e-5));
      means =
          means.beside(
              p.times(score.fall.plus(-1, s.times(score.spread).times(s.transposed().times(e)))));
    }
    assertThat(fit.sigma2()).isCloseTo(sigma2, within(1e-9));
    assertThat(fit.observations()).isEqualTo(s.rows());
    assertThat(fit.residuals()).containsExactly(e.column(0), within(1e-8));
    assertThat(fit.logLikelihood().isPresent()).isEqualTo(sets.isEmpty() && gone);
    fit.logLikelihood()
        .ifPresent(
            value ->
                assertThat(value)
                    .isCloseTo(
                        -s.rows() / 2.0 * (Math.log(2 * Math.PI * sigma2) + 1)
                            + a.logDeterminant()
                            + b.logDeterminant(),
                        within(1e-8)));
    Dense estimates =
        Dense.of(
            means.width(),
            1,
            (i, j) -> i < beta.rows() ? beta.a[i][0] : fit.coefficients().get(i).estimate());
    DenseSample.assertMatches(
        fit, estimates, covariance(means, scores, inTraces, s, sigma2, gone), 1e-6);
  }

  /** G or H on all rows, and how fast the errors fall with its parameter. */
  private record Score(Dense spread, Dense fall, boolean bothSides) {
    Dense cut(Dense p, Dense s) {
      Dense once = p.times(s.times(spread).times(s.transposed()));
      return bothSides ? once.times(p) : once;
    }
  }

  private static Dense covariance(
      Dense means, List<Score> scores, Dense p, Dense s, double sigma2, boolean gone) {
    int last = means.width();
    int first = last - scores.size();
    Dense products = means.transposed().times(means);
    Dense information =
        Dense.of(
            last + 1, last + 1, (i, j) -> Math.max(i, j) < last ? products.a[i][j] / sigma2 : 0);
    information.a[last][last] = p.trace() / (2 * sigma2 * sigma2);
    List<Dense> k = scores.stream().map(score -> score.cut(p, s)).toList();
    for (int a = 0; a < k.size(); a++) {
      information.a[first + a][last] = k.get(a).trace() / sigma2;
      information.a[last][first + a] = k.get(a).trace() / sigma2;
      for (int b = 0; b < k.size(); b++) {
        information.a[first + a][first + b] +=
            k.get(a).dot(k.get(b).transposed()) + k.get(a).dot(k.get(b));
      }
    }
    Dense slope = information.scaled(1);
    Dense g = scores.get(0).spread;
    slope.a[first][first] +=
        gone
            ? 0
            : p.dot(s.times(g).times(g).times(s.transposed()))
                - k.get(0).dot(k.get(0).transposed());
    return slope.inverse().times(information).times(slope.inverse());
  }

  @ParameterizedTest
  @CsvSource({"SAR, 8", "SDM, 8", "SEM, 8", "SAC, 8", "SAR, 40", "SEM, 40", "SAC, 40"})
  void absorbingABalancedPanelsOwnEffectsGivesLeeAndYusValues(ModelType type, int side) {
    Weights w = Draws.lattice(side).rowNormalized();
    Table data =
        Simulation.of("y: x=1, rho=0.4, lambda=0.3").periods(5).effects(Effects.BOTH).draw(w);
    Model model = Model.of(type, "y ~ x").panel("id", "period");
    Fit general = model.effects(Effects.NONE).absorb("id", "period").fit(data, w);
    Fit transformed = model.effects(Effects.BOTH).fit(data, w);
    boolean exact = side == 8;
    assertThat(general.details().get("Traces")).startsWith(exact ? "exact" : "from");
    assertClose(general, transformed, 1, exact ? 1e-6 : 0.05, exact ? 1e-6 : 0.005);
  }

  /**
   * Copies on units of their own repeat the score, so its root stays, but the traces must now be
   * probed.
   */
  @ParameterizedTest
  @CsvSource({
    "SAR, LATTICE, GONE, id",
    "SAR, DIRECTED, UNOBSERVED, id",
    "SEM, LATTICE, UNOBSERVED, id",
    "SEM, LATTICE, GONE, id",
    "SAC, DIRECTED, GONE, id",
    "SDM, UNSCALED, GONE, id g",
    "SAR, LATTICE, GONE, g h"
  })
  void probesMoveTheEstimatesByLittleOfAStandardError(
      ModelType type, DenseSample.Links links, Absence absence, String sets) {
    DenseSample sample = new DenseSample(links, absence, absence == Absence.GONE ? 0.2 : 0.04, 6);
    int copies = 49;
    int n = DenseSample.UNITS;
    Table small = sample.table();
    Table.Builder large = Table.builder();
    for (String name : small.columnNames()) {
      double[] own = small.numbers(name);
      int step = List.of("id", "g", "h").contains(name) ? n : 0;
      large.add(
          name,
          IntStream.range(0, copies * own.length)
              .mapToDouble(i -> own[i % own.length] + i / own.length * step)
              .toArray());
    }
    Csr one = SpatialWeights.of(sample.weights).network().byUnit();
    Csr all = Csr.blockDiagonal(Collections.nCopies(copies, one));
    Weights w = Weights.fromCsr(all.rowStart(), all.columns(), all.values());
    Model model = sample.with(Model.of(type, "y ~ x + z"), DenseSample.sets(sets)).time("t");
    Fit probed =
        model.fit(large.build(), links == DenseSample.Links.UNSCALED ? w : w.rowNormalized());
    assertThat(probed.details().get("Traces")).startsWith("from");
    assertClose(probed, model.fit(small, sample.weights), Math.sqrt(copies), 0.05, 0.005);
    assertThat(
            model
                .threads(1)
                .fit(large.build(), links == DenseSample.Links.UNSCALED ? w : w.rowNormalized())
                .covariance())
        .isEqualTo(probed.covariance());
  }

  private static void assertClose(
      Fit found, Fit wanted, double narrower, double inErrors, double share) {
    for (Estimate each : wanted.coefficients()) {
      double error = each.stdError() / narrower;
      assertThat(found.coefficient(each.name()).estimate())
          .as(each.name())
          .isCloseTo(each.estimate(), within(inErrors * error));
      assertThat(found.coefficient(each.name()).stdError())
          .as(each.name())
          .isCloseTo(error, within(share * error));
    }
  }
}
