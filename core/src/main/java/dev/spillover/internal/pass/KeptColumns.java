package dev.spillover.internal.pass;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Frames;
import dev.spillover.internal.design.Series;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.parallel.Workers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The columns of one response's cross-section, each made once. Those that other responses have too
 * are {@link SharedColumns shared} with them. No caller may change an array.
 */
final class KeptColumns {
  private final Pass pass;
  private final SharedColumns shared;
  private final Frames.Frame frame;
  private final Workers workers;
  private final Map<SeriesColumn, double[]> own = new HashMap<>();

  KeptColumns(Pass pass, SharedColumns shared, Frames.Frame frame, Workers workers) {
    this.pass = pass;
    this.shared = shared;
    this.frame = frame;
    this.workers = workers;
  }

  double[] of(SeriesColumn column) {
    if (shared.holds(column)) {
      return shared.once(column, () -> make(column));
    }
    double[] values = own.get(column);
    if (values == null) {
      values = make(column);
      own.put(column, values);
    }
    return values;
  }

  private double[] make(SeriesColumn column) {
    List<Integer> lags = column.lags();
    if (column.lessMean()) {
      double[] centred = of(new SeriesColumn(column.series(), lags, false)).clone();
      Vectors.centre(centred);
      return centred;
    }
    if (!lags.isEmpty()) {
      double[] inner = of(new SeriesColumn(column.series(), lags.subList(1, lags.size()), false));
      return lags.get(0) < 0
          ? pass.common().weights().get(~lags.get(0)).times(inner, true, workers)
          : pass.times(pass.common(), lags.get(0), inner, workers);
    }
    return column.series().equals(Series.ONE)
        ? Vectors.filled(pass.units(), 1)
        : Vectors.gather(
            Objects.requireNonNull(frame.values().get(column.series().name())).toArray(),
            shared.once(KeptColumns.class, () -> pass.common().ofFitted(frame.rows())));
  }

  /** In a new array. */
  double[] of(Combination combination) {
    List<double[]> columns = combination.columns().stream().map(this::of).toList();
    double[] weights = combination.weights();
    if (weights.length == 1 && weights[0] == 1) {
      return columns.get(0).clone();
    }
    double[] sum = new double[pass.units()];
    int j = 0;
    // Memory sets the pace, so the sum is written once for every four columns.
    for (; j + 4 <= weights.length; j += 4) {
      addFour(columns.subList(j, j + 4), Arrays.copyOfRange(weights, j, j + 4), sum);
    }
    for (; j < weights.length; j++) {
      Vectors.addScaled(sum, weights[j], columns.get(j));
    }
    return sum;
  }

  private static void addFour(List<double[]> columns, double[] weights, double[] sum) {
    double[] a = columns.get(0);
    double[] b = columns.get(1);
    double[] c = columns.get(2);
    double[] d = columns.get(3);
    double wa = weights[0];
    double wb = weights[1];
    double wc = weights[2];
    double wd = weights[3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
    }
  }
}
