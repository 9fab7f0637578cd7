package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PredictionTest {
  private static final Weights W = new Draws(1).directed(30).normalized(Normalization.SPECTRAL);

  private static double value(Fit fit, String name) {
    return fit.coefficient(name).estimate();
  }

  private static Dense period(double[] values, int t) {
    return Dense.columns(Arrays.copyOfRange(values, 30 * t, 30 * t + 30));
  }

  @Test
  void crossSectionEqualsTheDenseReducedForm() {
    Table data = Simulation.of("y: intercept=1, x=1, rho=0.4").regressors("uniform(1, 5)").draw(W);
    Fit fit = Model.sdm("y ~ log(x)").id("id").fit(data, W);
    Dense w = Dense.from(W);
    Function<double[], Dense> predict =
        x -> {
          Dense logs = Dense.columns(Arrays.stream(x).map(Math::log).toArray());
          return w.filter(value(fit, "rho"))
              .inverse()
              .times(
                  Dense.of(30, 1, (i, j) -> value(fit, "(Intercept)"))
                      .plus(value(fit, "log(x)"), logs)
                      .plus(value(fit, "W.log(x)"), w.times(logs)));
        };
    double[] x = data.numbers("x");
    assertThat(fit.reducedForm()).containsExactly(predict.apply(x).column(0), within(1e-11));
    x[7] = 9;
    assertThat(
            fit.whatIf(Table.builder().add("id", List.of("07")).add("x", new double[] {9}).build()))
        .containsExactly(
            predict.apply(x).plus(-1, predict.apply(data.numbers("x"))).column(0), within(1e-11));
  }

  @ParameterizedTest
  @EnumSource(Effects.class)
  void panelsReducedFormHoldsItsEffects(Effects effects) {
    Table data = Simulation.of("y: x=1, rho=0.4").periods(4).draw(W);
    Fit fit =
        Model.sar("y ~ x")
            .panel("id", "period")
            .effects(effects)
            .correction(Correction.NONE)
            .fit(data, W);
    double level =
        (effects == Effects.RANDOM || effects == Effects.NONE ? value(fit, "(Intercept)") : 0)
            + fit.periodEffects().getOrDefault("3", 0.0);
    Dense mean =
        Dense.of(30, 1, (i, j) -> level + fit.unitEffects().getOrDefault("" + i, 0.0))
            .plus(value(fit, "x"), period(data.numbers("x"), 2));
    assertThat(period(fit.reducedForm(), 2).column(0))
        .containsExactly(
            Dense.from(W).filter(value(fit, "rho")).inverse().times(mean).column(0), within(1e-10));
  }

  @Test
  void changeInASystemCarriesOnAsItsResponseOverTimeSays() {
    Table data =
        Simulation.of("y: v=0.5, x=1, rho=0.3, tau=0.3, eta=0.1")
            .equation("v: y=-0.5, z=1, rho=0.2, tau=0.2")
            .periods(6)
            .draw(W);
    Fit fit =
        Model.sar("y ~ v + x")
            .equation("v ~ y + z")
            .panel("id", "period")
            .dynamic()
            .fitSystem(data, W)
            .equations()
            .get(0);
    Table changed =
        Table.builder()
            .add("id", period(data.numbers("id"), 2).column(0))
            .add("period", Vectors.filled(30, 2))
            .add(
                "z",
                Vectors.plusScaled(
                    period(data.numbers("z"), 2).column(0), 1, Vectors.filled(30, 1)))
            .build();
    double[] change = fit.whatIf(changed);
    assertThat(period(change, 0).column(0)).containsOnly(0);
    for (int later = 0; later < 4; later++) {
      assertThat(period(change, 1 + later).sum() / 30)
          .isCloseTo(fit.response("z", 3).get(later).estimate(), within(1e-11));
    }
  }

  @Test
  void factorsKeepTheirLevelsAndUnknownsAreRefused() {
    Table data =
        Table.builder()
            .add("id", new double[] {1, 2, 3, 4, 5})
            .add("g", List.of("b", "c", "c", "d", "d"))
            .add("y", new double[] {1, 4, 6, 9, 11})
            .build();
    Fit fit = Model.ols("y ~ g").id("id").fit(data);
    BiFunction<Double, String, double[]> move =
        (id, level) ->
            fit.whatIf(
                Table.builder().add("id", new double[] {id}).add("g", List.of(level)).build());
    assertThat(move.apply(1.0, "d")).containsExactly(new double[] {9, 0, 0, 0, 0}, within(1e-12));
    assertThatThrownBy(() -> move.apply(1.0, "a"))
        .hasMessageContaining("a level that the fit has not seen");
    assertThatThrownBy(() -> move.apply(6.0, "b")).hasMessageContaining("has no id '6'");
    assertThatThrownBy(() -> move.apply(1.0, "")).hasMessageContaining("g is missing");
  }
}
