package dev.spillover.internal.panel;

import dev.spillover.Effects;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Filter;
import dev.spillover.internal.design.PanelSample;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.result.Coefficients;
import dev.spillover.internal.result.Estimation;
import dev.spillover.internal.result.Observed;
import dev.spillover.internal.weights.Calls;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;

/**
 * Splits u = y - Zθ into the effects and the errors, by a pass on each request.
 *
 * @param error B, if the errors are spatial
 * @param keptMean the share of each unit's mean that stays in its errors
 */
record PanelResiduals(
    Specification spec,
    PanelSample sample,
    PanelPass pass,
    PanelEquation.Residual u,
    Optional<Filter> error,
    double keptMean) {

  private double[] filtered(double[] column, boolean transposed, Workers workers) {
    return error.map(b -> b.apply(Panel.of(column), transposed, workers).data()).orElse(column);
  }

  /** The unit vector along B1, if there are period effects. */
  Optional<double[]> periodDirection(Workers workers) {
    return spec.hasPeriodEffects()
        ? Optional.of(
            LeastSquares.on(List.of(filtered(Vectors.filled(pass.units, 1), false, workers)))
                .orthonormalBasis()
                .get(0))
        : Optional.empty();
  }

  /** Hands over each period's errors, in order. */
  void forEachPeriod(Workers workers, ObjIntConsumer<double[]> action) {
    double[] means = pass.unitMeans(u, workers);
    Optional<double[]> direction = periodDirection(workers);
    pass.forEachOriginal(
        (t, period) -> {
          double[] e =
              filtered(Vectors.plusScaled(period.values(u), keptMean, means), false, workers);
          direction.ifPresent(along -> Vectors.addScaled(e, -Vectors.dot(along, e), along));
          action.accept(e, t);
        },
        workers);
  }

  /** Beside unit effects, they sum to zero. */
  double[] periodEffects(Workers workers) {
    double[] weights =
        filtered(filtered(Vectors.filled(pass.units, 1), false, workers), true, workers);
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    double[] effects = new double[pass.periods];
    pass.forEachOriginal(
        (t, period) -> effects[t] = Vectors.dot(weights, period.values(u)), workers);
    return effects;
  }

  /** Fixed effects are the means of u. Random ones are predicted by (1 - θ²) B times those. */
  private double[] unitEffects(Workers workers) {
    double[] means = pass.unitMeans(u, workers);
    return spec.hasUnitEffects()
        ? means
        : Vectors.plusScaled(
            new double[pass.units], 1 - keptMean * keptMean, filtered(means, false, workers));
  }

  /**
   * {@code y} and {@code e} are the short columns of the response and of u, net of fixed effects.
   */
  Estimation estimation(
      String method, Coefficients coefficients, double sigma2, double[] y, double[] e) {
    Lazy<Observed.Residuals> residuals = new Lazy<>();
    // Entry 0 is the mean.
    double[] centred = Arrays.copyOfRange(y, 1, y.length);
    double[] prediction = Vectors.plusScaled(centred, -1, Arrays.copyOfRange(e, 1, e.length));
    Estimation estimation =
        new Estimation(
            method,
            coefficients,
            sigma2,
            new Observed(
                pass.units * pass.periods,
                Observed.squaredCosine(centred, 0, prediction, 0),
                () -> residuals.get(() -> Calls.onThreads(spec.threads, this::byRow)),
                () -> Calls.onThreads(spec.threads, this::disturbances)));
    if (spec.hasUnitEffects() || spec.effects() == Effects.RANDOM) {
      estimation.unitEffects =
          () -> sample.byUnit(Calls.onThreads(spec.threads, this::unitEffects));
    }
    if (spec.hasPeriodEffects()) {
      estimation.periodEffects =
          () -> sample.byPeriod(Calls.onThreads(spec.threads, this::periodEffects));
    }
    return estimation;
  }

  /** u less the effects. Of a unit's mean, the predicted random effect leaves θ². */
  private double[] disturbances(Workers workers) {
    double[] means = pass.unitMeans(u, workers);
    double[] effects = spec.hasPeriodEffects() ? periodEffects(workers) : new double[pass.periods];
    double[] all = new double[pass.units * pass.periods];
    pass.forEachOriginal(
        (t, period) -> {
          double[] own = period.values(u);
          for (int unit = 0; unit < own.length; unit++) {
            all[t * own.length + unit] = own[unit] + keptMean * keptMean * means[unit] - effects[t];
          }
        },
        workers);
    return all;
  }

  private Observed.Residuals byRow(Workers workers) {
    int[] rows = new int[pass.units * pass.periods];
    double[] values = new double[rows.length];
    forEachPeriod(
        workers,
        (e, t) -> {
          System.arraycopy(pass.rows(t), 0, rows, t * pass.units, pass.units);
          System.arraycopy(e, 0, values, t * pass.units, pass.units);
        });
    return new Observed.Residuals(
        rows, Vectors.gather(u.columns().get(0).source().series().values(), rows), values);
  }
}
