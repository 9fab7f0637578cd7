package dev.spillover.internal.plot;

import dev.spillover.internal.data.Column;
import dev.spillover.internal.effects.Residuals;
import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.PeriodUnits;
import dev.spillover.internal.weights.Calls;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A fit's units in its last period, for plots and maps.
 *
 * @param ids from the id column, or the rows' numbers from 1
 * @param period empty for a cross-section
 * @param lag multiplies by the first weights, if there are any
 * @param moranScale n over the sum of those weights
 */
record Snapshot(
    String responseName,
    Column ids,
    Optional<String> period,
    double[] response,
    double[] residuals,
    Optional<UnaryOperator<double[]>> lag,
    double moranScale) {
  static Snapshot of(FittedModel fit) {
    Residuals all = fit.innerResiduals();
    int[] rows = all.rows().get();
    PeriodUnits last = fit.lastPeriod();
    Optional<LagOperator> lag = last.amongFitted();
    int from = rows.length - last.rows();
    List<Column> keys = fit.keys(Arrays.copyOfRange(rows, from, rows.length));
    return new Snapshot(
        fit.responseName(),
        keys.get(0),
        keys.stream().skip(1).findFirst().map(periods -> periods.label(0)),
        Arrays.copyOfRange(all.response().get(), from, rows.length),
        Arrays.copyOfRange(all.errors().get(), from, rows.length),
        lag.map(w -> column -> Calls.onThreads(1, workers -> w.times(column, false, workers))),
        lag.map(w -> w.size() / w.facts().sum()).orElse(1.0));
  }
}
