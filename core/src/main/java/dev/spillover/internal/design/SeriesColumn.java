package dev.spillover.internal.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A series after some spatial lags.
 *
 * @param lags the weights that are applied, the last first; {@code ~a} stands for the transpose of
 *     a
 * @param lessMean whether each period's mean is then removed
 */
public record SeriesColumn(Series series, List<Integer> lags, boolean lessMean)
    implements DescribedColumn {
  public static final SeriesColumn ONE = of(Series.ONE);

  public static SeriesColumn of(Series series) {
    return new SeriesColumn(series, List.of(), false);
  }

  public static List<SeriesColumn> lagged(List<SeriesColumn> columns, int weights) {
    return columns.stream().map(column -> column.lagged(weights)).toList();
  }

  public SeriesColumn lagged(int weights) {
    List<Integer> more = new ArrayList<>(lags);
    more.add(0, weights);
    return new SeriesColumn(series, List.copyOf(more), lessMean);
  }

  /** (I - λW) times this. */
  public Combination filtered(int weights, double lambda) {
    return new Combination(List.of(this, lagged(weights)), new double[] {1, -lambda});
  }

  @Override
  public SeriesColumn centred() {
    return new SeriesColumn(series, lags, true);
  }

  @Override
  public Strided in(Source period) {
    return period.read(this);
  }

  // A record's own equals and hashCode are linked at run time, which would slow every start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SeriesColumn column
        && series.equals(column.series)
        && lags.equals(column.lags)
        && lessMean == column.lessMean;
  }

  @Override
  public int hashCode() {
    return Objects.hash(series, lags, lessMean);
  }
}
