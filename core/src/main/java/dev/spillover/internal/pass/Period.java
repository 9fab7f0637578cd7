package dev.spillover.internal.pass;

import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Frames;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.CutWeights;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.PeriodUnits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One period's series and their spatial lags, made on demand in matrices that the next period uses
 * again.
 */
public final class Period implements DescribedColumn.Source {
  /**
   * Series are lagged in groups of this many, so that a wide design pays only for the lags it uses.
   */
  private static final int GROUP = 32;

  public final Workers workers;
  private final Pass pass;

  /** Null once a cross-section has been read whole. */
  private @Nullable Cursor cursor;

  private PeriodUnits units;
  private final int block;
  private final Map<Object, Object> carried = new HashMap<>();

  /** By the period and the number of the weights. */
  private final Map<List<Integer>, CutWeights> cuts = new HashMap<>();

  private int[] rowAtPlace = {};

  /**
   * Each is keyed by its lags, and then its group, which is complemented for the lags of the period
   * before.
   */
  private final Map<List<Integer>, RowMatrix> matrices = new HashMap<>();

  private final Set<List<Integer>> current = new HashSet<>();
  private final Map<List<Integer>, RowMatrix> fitted = new HashMap<>();
  private final Map<List<Integer>, double[]> sums = new HashMap<>();

  /** They stand in for the matrices, where many responses share a cross-section. */
  private @Nullable KeptColumns ofResponse;

  Period(PeriodBlock block) {
    pass = block.pass();
    workers = block.workers();
    cursor = new Cursor(block);
    this.block = block.index();
    units = pass.unitsIn(0);
  }

  /** A block's first period, which no longer needs the table or the terms' values. */
  static Period kept(PeriodBlock block) {
    Period period = new Period(block);
    period.advance();
    if (block.pass().coded.length > 0) {
      // Its matrices would be nearly all zeros, so it goes on reading what it is asked for.
      return period;
    }
    IntStream.range(0, Workers.blocks(block.pass().series.size(), GROUP))
        .forEach(group -> period.matrixOf(List.of(group)));
    period.cursor = null;
    return period;
  }

  /** The same for one of many responses. It reads nothing before it is asked. */
  static Period ofResponse(PeriodBlock block, SharedColumns shared) {
    if (block.pass().coded.length > 0) {
      return kept(block);
    }
    Period period = new Period(block);
    Frames.Frame frame = block.frames().apply(0);
    period.ofResponse = new KeptColumns(block.pass(), shared, frame, block.workers());
    period.rowAtPlace = frame.rows();
    period.cursor = null;
    return period;
  }

  void advance() {
    Objects.requireNonNull(cursor).advance();
    units = pass.unitsIn(cursor.index());
    cuts.keySet().removeIf(key -> key.get(0) < index() - 1);
    rowAtPlace = cursor.rows();
    fitted.clear();
    current.clear();
    sums.clear();
  }

  /** Frees their memory, as before a factorisation. They are made again if they are asked for. */
  public void forgetLags() {
    matrices.keySet().removeIf(key -> key.size() > 1);
    current.retainAll(matrices.keySet());
  }

  /** A key always stands for a value of one type. */
  @Override
  @SuppressWarnings("unchecked")
  public <T> T carried(Object key, IntFunction<T> atStart) {
    return (T) carried.computeIfAbsent(key, any -> atStart.apply(block));
  }

  @Override
  public Workers workers() {
    return workers;
  }

  public PeriodUnits units() {
    return units;
  }

  @Override
  public int index() {
    return cursor == null ? 0 : cursor.index();
  }

  /** The table's row for each entry of a column, found on request without keeping this period. */
  public Supplier<int[]> tableRows() {
    PeriodUnits own = units;
    int[] rows = rowAtPlace;
    return () -> own.ofFitted(rows);
  }

  private RowMatrix matrixOf(List<Integer> key) {
    int group = key.get(key.size() - 1);
    int first = GROUP * (group < 0 ? ~group : group);
    RowMatrix matrix =
        matrices.computeIfAbsent(
            key,
            any ->
                RowMatrix.zeros(
                    units.size(),
                    RowMatrix.paddedWidth(Math.min(GROUP, pass.series.size() - first))));
    if (!current.add(key)) {
      return matrix;
    }
    if (key.size() == 1) {
      Objects.requireNonNull(cursor).read(first, matrix);
    } else {
      RowMatrix inner =
          matrixOf(key.size() == 2 && group < 0 ? List.of(~group) : key.subList(1, key.size()));
      lag(key.get(0), group < 0 ? index() - 1 : index(), inner, matrix);
    }
    return matrix;
  }

  /** On the links among the units that have a row in that period. */
  private void lag(int lag, int period, RowMatrix x, RowMatrix out) {
    int a = lag < 0 ? ~lag : lag;
    PeriodUnits then = pass.unitsIn(period);
    LagOperator w = then.weights().get(a);
    if (then.isWhole()) {
      w.times(x, lag < 0, out, workers);
    } else {
      cuts.computeIfAbsent(
              List.of(period, a), any -> CutWeights.of(w, then.presence().observed(), workers))
          .times(x, lag < 0, out, workers);
    }
  }

  @Override
  public DescribedColumn.Strided read(SeriesColumn column) {
    if (ofResponse != null) {
      return new DescribedColumn.Strided(ofResponse.of(column), 0, 1, 0);
    }
    int j = pass.indexOf(column.series());
    List<Integer> key = keyOf(column.lags(), j);
    if (!pass.isBalanced() && column.series().isPast() && key.size() > 1) {
      key.set(key.size() - 1, ~(j / GROUP));
    }
    RowMatrix matrix =
        units.isWhole()
            ? matrixOf(key)
            : fitted.computeIfAbsent(key, any -> matrixOf(key).gatherRows(units.fitted()));
    double mean =
        column.lessMean() && matrix.rows() > 0
            ? sums.computeIfAbsent(key, any -> matrix.columnSums(workers))[j % GROUP]
                / matrix.rows()
            : 0;
    return new DescribedColumn.Strided(matrix.data(), j % GROUP, matrix.width(), mean);
  }

  /** These columns on the period's fitted rows, side by side, until the next period. */
  public TallMatrix matrix(List<? extends DescribedColumn> columns) {
    List<DescribedColumn.Entries> entries =
        columns.stream().map(column -> column.in(this)).toList();
    return new TallMatrix(
        units.rows(),
        entries.size(),
        (first, count, block, width) -> {
          for (int j = 0; j < entries.size(); j++) {
            entries.get(j).copy(first, count, block, j, width);
          }
        });
  }

  /** A coded series by place, before any filter. */
  SparseColumn level(int series) {
    return Objects.requireNonNull(cursor).level(series);
  }

  /** One column, in a new array. */
  public double[] column(DescribedColumn column) {
    return matrix(List.of(column)).times(new double[] {1}, workers);
  }

  /**
   * The same as {@link #column}, but where it can it combines the series first, so that only their
   * sum is lagged.
   */
  public double[] values(DescribedColumn column) {
    return column instanceof Combination combination && pass.isBalanced()
        ? combined(combination)
        : column(column);
  }

  private double[] combined(Combination combination) {
    if (ofResponse != null) {
      return ofResponse.of(combination);
    }
    Cursor reader = cursor;
    double[] values =
        reader == null && holdsLagsOf(combination)
            ? fromLags(combination)
            : pass.combine(
                combination,
                units,
                (lags, shares) ->
                    reader == null
                        ? sumOfKept(List.of(), shares, new double[rowAtPlace.length])
                        : reader.readCombination(
                            List.of(combination, lags), shares, units.unitAt()),
                workers);

    if (combination.columns().get(0).lessMean()) {
      Vectors.centre(values);
    }
    return values;
  }

  /**
   * Of a kept period's series, without reading those before the first and after the last that
   * count.
   */
  private double[] sumOfKept(List<Integer> lags, double[] shares, double[] sum) {
    for (int first = 0; first < shares.length; first += GROUP) {
      int from = first;
      int to = Math.min(shares.length, first + GROUP);
      while (from < to && shares[from] == 0) {
        from++;
      }
      while (from < to && shares[to - 1] == 0) {
        to--;
      }
      matrixOf(keyOf(lags, first))
          .addTimes(Arrays.copyOfRange(shares, from, to), from - first, sum);
    }
    return sum;
  }

  private static List<Integer> keyOf(List<Integer> lags, int series) {
    List<Integer> key = new ArrayList<>(lags);
    key.add(series / GROUP);
    return key;
  }

  private boolean holdsLagsOf(Combination combination) {
    for (SeriesColumn column : combination.columns()) {
      if (!current.contains(keyOf(column.lags(), 0))) {
        return false;
      }
    }
    return pass.series.size() <= GROUP;
  }

  /** Reading a lag that is at hand is quicker than a product with one column. */
  private double[] fromLags(Combination combination) {
    double[] sum = new double[rowAtPlace.length];
    pass.sharesByLags(combination).forEach((lags, shares) -> sumOfKept(lags, shares, sum));
    return sum;
  }
}
