package dev.spillover.internal.pass;

import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.arrays.SparseSum;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Series;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.sample.PeriodUnits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads one block's periods in order, with coded series and their lags as lists of entries. As with
 * a {@link Cursor}, whatever is read in one period must be read in each.
 */
final class SparseReader {
  private final PeriodBlock block;
  private final Pass pass;
  private final SparseSum sum;
  private final Map<SeriesColumn, SparseColumn> made = new HashMap<>();

  /** By series, the filter's means and running sums. */
  private final Map<Integer, SparseColumn> means = new HashMap<>();

  private final Map<Integer, SparseColumn> running = new HashMap<>();

  SparseReader(PeriodBlock block) {
    this.block = block;
    pass = block.pass();
    sum = new SparseSum(pass.units());
  }

  /** A coded series, or a combination of the lags of some, as its terms. */
  static Optional<Combination> coded(DescribedColumn column) {
    Combination terms =
        column instanceof SeriesColumn one
            ? new Combination(List.of(one), new double[] {1})
            : column instanceof Combination several ? several : null;
    return Optional.ofNullable(terms)
        .filter(own -> own.columns().stream().allMatch(term -> term.series().coded()));
  }

  /**
   * Nothing if they have more entries than are allowed. A coded column keeps its mean, without
   * which it would have no zeros.
   */
  Optional<List<SparseColumn>> read(Period period, List<DescribedColumn> wanted, long allowed) {
    made.clear();
    List<SparseColumn> columns = new ArrayList<>();
    long entries = 0;
    for (int j = 0; j < wanted.size() && entries <= allowed; j++) {
      block.workers().stopIfCancelled();
      Optional<Combination> terms = coded(wanted.get(j));
      columns.add(
          terms.isPresent()
              ? combined(period, terms.get())
              : SparseColumn.full(period.column(wanted.get(j))));
      entries += columns.get(j).entries();
    }
    return entries <= allowed ? Optional.of(columns) : Optional.empty();
  }

  private SparseColumn combined(Period period, Combination terms) {
    return sum.of(
        terms.columns().stream().map(term -> lagged(period, term.series(), term.lags())).toList(),
        terms.weights());
  }

  private SparseColumn lagged(Period period, Series series, List<Integer> lags) {
    SeriesColumn key = new SeriesColumn(series, lags, false);
    SparseColumn column = made.get(key);
    if (column == null) {
      PeriodUnits units = pass.common();
      int lag = lags.isEmpty() ? 0 : lags.get(0);
      column =
          lags.isEmpty()
              ? filtered(period, pass.indexOf(series)).moved(units.unitAt())
              : units
                  .weights()
                  .get(lag < 0 ? ~lag : lag)
                  .times(lagged(period, series, lags.subList(1, lags.size())), lag < 0, sum);
      made.put(key, column);
    }
    return column;
  }

  private SparseColumn filtered(Period period, int j) {
    SeriesFilter filter = pass.filter;
    if (filter == null) {
      return period.level(j);
    }
    SparseColumn mean = means.computeIfAbsent(j, any -> SparseColumn.nonZeros(filter.means()[j]));
    SparseColumn deviation = sum.of(List.of(period.level(j), mean), 1, -1);
    if (filter.before().length == 0) {
      return deviation;
    }
    SeriesFilter.Recurrence step = filter.steps().at(period.index(), Series.Timing.PRESENT);
    List<SparseColumn> both =
        List.of(
            deviation,
            running.computeIfAbsent(
                j, any -> SparseColumn.nonZeros(filter.before()[block.index()][j])));
    running.put(j, sum.of(both, step.c(), 1));
    return sum.of(both, step.a(), step.b());
  }
}
