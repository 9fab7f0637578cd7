package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.simulate.Truth;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DrawnDataTest {
  private static final Weights W = new Draws(1).directed(400).rowNormalized();
  private static final Weights M = Draws.lattice(20).rowNormalized();

  private static void assertRecovers(Fit fit, String equation) {
    Truth truth = Truth.parse(equation);
    assertThat(fit.coefficients()).extracting(Estimate::name).containsAll(truth.values().keySet());
    fit.coefficients()
        .forEach(
            each ->
                assertThat(each.estimate())
                    .as(each.name())
                    .isCloseTo(truth.of(each.name()), within(Math.min(0.2, 4 * each.stdError()))));
  }

  @Test
  void withoutErrorsTheDataSolvesItsEquations() {
    Table data =
        Simulation.of("y: intercept=2, v=0.5, x=1, W.x=-1, rho1=0.3, rho2=0.1, tau=0.2, eta2=0.1")
            .equation("v: y=-0.4, W.y=0.2, z=2")
            .periods(2)
            .effects(Effects.NONE)
            .errors("normal(0)")
            .draw(W, M);
    assertThat(data.columnNames()).containsExactly("id", "period", "y", "v", "x", "z");
    double[] y = data.numbers("y");
    double[] v = data.numbers("v");
    double[] x = data.numbers("x");
    double[] z = data.numbers("z");
    double[] wx = W.lag(x, 3);
    double[] wy = W.lag(y, 3);
    double[] my = M.lag(y, 3);
    for (int i = 400; i < 1200; i++) {
      assertThat(y[i])
          .isCloseTo(
              2
                  + v[i] / 2
                  + x[i]
                  - wx[i]
                  + 0.3 * wy[i]
                  + 0.1 * my[i]
                  + 0.2 * y[i - 400]
                  + 0.1 * my[i - 400],
              within(1e-10));
      assertThat(v[i]).isCloseTo(-0.4 * y[i] + 0.2 * wy[i] + 2 * z[i], within(1e-10));
    }
  }

  @ParameterizedTest
  @EnumSource(Effects.class)
  void fitsRecoverTheTruthUnderEachKindOfEffect(Effects effects) {
    String equation = "y: x=1, rho=0.3, lambda=-0.5";
    Table data = Simulation.of(equation).periods(8).effects(effects).errorWeights(M).draw(W);
    Fit fit =
        Model.sac("y ~ x").panel("id", "period").effects(effects).errorWeights(M).fit(data, W);
    assertRecovers(fit, equation);
    assertThat(fit.phi().orElse(1)).isCloseTo(1, within(0.3));
  }

  @Test
  void dependentEffectsAreTheFilteredDrawsAboutTheirMean() {
    Simulation plain =
        Simulation.of("y: x=0").periods(1).errors("normal(0)").effectDraws("normal(3, 5)");
    double[] draws = plain.draw(M).numbers("y");
    double[] alike =
        plain.effectDependence(0.8).draw(M.normalized(Normalization.NONE)).numbers("y");
    assertThat(Vectors.plusScaled(alike, -0.8, M.lag(alike)))
        .containsExactly(Arrays.stream(draws).map(each -> each - 0.8 * 3).toArray(), within(1e-10));
    assertThatThrownBy(() -> plain.effects(Effects.TIME).effectDependence(0.8).draw(M))
        .hasMessageContaining("effects of the units");
    assertThatThrownBy(() -> plain.effectDependence(1).draw(M))
        .hasMessageContaining("between -1 and 1");
  }

  @Test
  void largeWeightsAreSolvedByIteration() {
    Random random = new Random(1);
    Weights w =
        Neighbours.nearest(5)
            .weights(random.doubles(6000).toArray(), random.doubles(6000).toArray())
            .rowNormalized();
    String equation = "y: intercept=1, x=1, W.x=0.5, rho=0.6";
    Simulation simulation = Simulation.of(equation).errors("skewed");
    assertRecovers(Model.sdm("y ~ x").id("id").fit(simulation.draw(w), w), equation);
    assertThat(simulation.threads(1).draw(w).numbers("y"))
        .isEqualTo(simulation.threads(3).draw(w).numbers("y"))
        .isNotEqualTo(simulation.seed(2).draw(w).numbers("y"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "normal|0|1|0",
        "uniform(20, 50)|35|75|0",
        "skewed(1, 2)|1|4|2",
        "heteroskedastic|0|1|0"
      })
  void errorsHaveTheirMomentsAndCorrelation(
      String law, double mean, double variance, double skewness) {
    Simulation base = Simulation.of("y: x=0").periods(250).effects(Effects.NONE).errors(law);
    double[] z =
        Arrays.stream(base.draw(W).numbers("y"))
            .map(e -> (e - mean) / Math.sqrt(variance))
            .toArray();
    assertThat(
            new double[] {
              Vectors.mean(z),
              Vectors.dot(z, z) / z.length,
              Vectors.dot(Vectors.product(z, z), z) / z.length / 5
            })
        .containsExactly(new double[] {0, 1, skewness / 5}, within(0.04));
    Table pair = base.equation("v: x=0").errorCorrelation(0.6).draw(W);
    assertThat(Model.ols("y ~ v").fit(pair).pseudoR2()).isCloseTo(0.36, within(0.02));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y: rho=1.2||spectral radius 1.2",
        "y: rho=0.5, tau=0.6||spectral radius 1.2",
        "y: lambda=1||spectral radius 1",
        "y: v=1, rho=0.5, tau=0.2, eta=0.3|v: y=1, rho=0.5, tau=0.2, eta=0.3|spectral radius 1.5",
        "y: rho2=0.1||write rho",
        "y: x=one||x needs a number",
        "y: id=1||cannot stand",
        "y: x=1|y: z=1|two equations"
      })
  void wrongDesignsAreRefused(String first, String second, String words) {
    assertThatThrownBy(
            () ->
                (second == null ? Simulation.of(first) : Simulation.of(first).equation(second))
                    .periods(3)
                    .draw(M))
        .isInstanceOf(SpilloverException.class)
        .hasMessageContaining(words);
  }
}
