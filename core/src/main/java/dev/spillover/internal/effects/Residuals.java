package dev.spillover.internal.effects;

import dev.spillover.internal.data.StreamedTable;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.specification.Specification;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What u = y - Zθ splits into: the effects and the errors. Numbers for each row come by period, and
 * within it by unit. A panel finds them by a pass on each request, and a cross-section at once, so
 * that its fit need not keep the data.
 *
 * @param rows the table's row for each observation
 * @param disturbances u less the effects
 */
public record Residuals(
    long count,
    Supplier<int[]> rows,
    Supplier<double[]> response,
    Supplier<double[]> errors,
    Supplier<double[]> disturbances,
    Supplier<double[]> unitEffects,
    Supplier<double[]> periodEffects,
    Supplier<Map<String, AbsorbedEffects>> absorbedEffects) {
  /**
   * From the raw pass and its projection.
   *
   * @param b B, if the errors are spatial
   * @param theta under random effects, the share of each unit's mean that stays in its errors
   */
  public static Residuals of(
      Specification spec,
      Pass raw,
      Projection effects,
      SeriesColumn outcome,
      Combination u,
      Filter b,
      double theta,
      Workers workers) {
    Combination response = new Combination(List.of(outcome), new double[] {1});
    Optional<Period> only = raw.onlyPeriod();
    if (only.isPresent()) {
      double[] y = only.get().values(response);
      double[] disturbances = effects.withoutEffects(u, b, theta, workers).in(only.get());
      double[] errors = b.apply(disturbances, false, workers);
      Supplier<int[]> rows = only.get().tableRows();
      return new Residuals(
          y.length,
          rows,
          () -> y,
          () -> errors,
          () -> disturbances,
          () -> new double[0],
          () -> new double[0],
          absorbed(spec, effects, u));
    }
    Pass pass = effects.pass(Projection.View.ORIGINAL);
    return new Residuals(
        raw.observations(),
        once(spec, raw::tableRows),
        once(spec, team -> stacked(raw, period -> period.values(response), team)),
        once(spec, team -> stacked(pass, effects.errors(u, b, theta, team), team)),
        // Of a unit's mean, the predicted random effect leaves θ².
        once(spec, team -> stacked(pass, effects.withoutEffects(u, b, theta * theta, team), team)),
        () -> spec.execution().call(team -> effects.unitEffects(u, b, theta, team)),
        () -> spec.execution().call(team -> effects.periodEffects(u, b, team)),
        absorbed(spec, effects, u));
  }

  public Residuals withErrors(double[] e) {
    return new Residuals(
        count, rows, response, () -> e, disturbances, unitEffects, periodEffects, absorbedEffects);
  }

  /** Without any, it holds on to nothing. */
  private static Supplier<Map<String, AbsorbedEffects>> absorbed(
      Specification spec, Projection effects, Combination u) {
    return spec.effects().absorbed().isEmpty()
        ? Map::of
        : once(spec, team -> effects.absorbedEffects(u));
  }

  private static <T> Supplier<T> once(Specification spec, Function<Workers, T> work) {
    Lazy<T> found = new Lazy<>();
    return () -> {
      if (spec.sample().streamed()) {
        throw StreamedTable.refusal("a number for each row");
      }
      return found.get(() -> spec.execution().call(work));
    };
  }

  private static double[] stacked(Pass pass, Projection.PeriodVector vector, Workers workers) {
    return pass.run(block -> block.map(vector::in), workers).stream()
        .flatMap(List::stream)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
