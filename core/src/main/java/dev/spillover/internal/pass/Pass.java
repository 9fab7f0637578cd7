package dev.spillover.internal.pass;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowAccumulator;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Frames;
import dev.spillover.internal.design.Series;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.PeriodUnits;
import dev.spillover.internal.sample.RowSource;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.spectral.RowsByLength;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs over the periods. Nothing that it holds grows with their number. Each block of periods
 * is a task: for a thread, or for another machine, to which this object and the job are then sent.
 * So a job must not capture anything but plain values.
 */
public final class Pass implements Serializable {
  /** Reduces one block's periods to something small. */
  public interface Job<T> extends Serializable {
    T over(PeriodBlock block);
  }

  /** Adds one block's rows to a sum, and returns any numbers for its periods. */
  public interface Adder extends Serializable {
    List<double[]> add(PeriodBlock block, RowAccumulator sum);
  }

  /** Short columns, and the numbers of all periods in order. */
  public record Compressed(List<double[]> columns, List<double[]> byPeriod) {}

  private record Partial(RowAccumulator sum, List<double[]> byPeriod) implements Serializable {}

  final List<Series> series;

  /** The places among them of those that are {@link Series#coded}, and of the others. */
  final int[] coded;

  final int[] plain;

  private final Map<Series, Integer> places;

  private final List<PeriodUnits> periodUnits;

  /** Those of every period, if all are fitted on the same. */
  private final @Nullable PeriodUnits common;

  private final long observations;

  /** 1 if the first period only supplies the past, and otherwise 0. */
  final int offset;

  final @Nullable SeriesFilter filter;
  private final int[] blockStarts;

  /** Of these two, a panel has the first and a cross-section the second. */
  private final transient @Nullable Frames frames;

  private transient @Nullable Period onlyPeriod;

  private final transient RowSource rows;

  /** Null unless this is the pass of one of many responses. */
  private final transient @Nullable SharedColumns shared;

  /**
   * A cross-section is read at once and kept, with its lags, so that later jobs start from there.
   */
  public Pass(
      Specification spec, Sample sample, Frames frames, List<Series> series, Workers workers) {
    this(spec, sample, frames, series, null, Period::kept, workers);
  }

  private Pass(
      Specification spec,
      Sample sample,
      Frames frames,
      List<Series> series,
      @Nullable SharedColumns shared,
      Function<PeriodBlock, Period> keep,
      Workers workers) {
    this.series = series;
    places = new HashMap<>();
    for (Series each : series) {
      places.put(each, places.size());
    }
    coded = IntStream.range(0, series.size()).filter(j -> series.get(j).coded()).toArray();
    plain = IntStream.range(0, series.size()).filter(j -> !series.get(j).coded()).toArray();
    rows = sample.rows();
    this.shared = shared;
    offset = spec.form().dynamic() ? 1 : 0;
    periodUnits = sample.periodUnits();
    PeriodUnits first = periodUnits.get(0);
    common = sample.balance().isBalanced() ? first : null;
    observations = periodUnits.stream().skip(offset).mapToLong(PeriodUnits::rows).sum();
    filter = null;
    blockStarts = frames.blockStarts();

    this.frames = spec.isPanel() || common == null ? frames : null;
    if (!spec.isPanel() && common != null) {
      onlyPeriod =
          frames
              .forBlocks(
                  (block, source, team) -> keep.apply(new PeriodBlock(this, block, source, team)),
                  workers)
              .get(0);
    }
  }

  /** The same periods, read through a filter. */
  public Pass(Pass raw, SeriesFilter filter) {
    series = raw.series;
    coded = raw.coded;
    places = raw.places;
    plain = raw.plain;
    shared = raw.shared;
    periodUnits = raw.periodUnits;
    common = raw.common;
    observations = raw.observations;
    offset = raw.offset;
    this.filter = filter;
    blockStarts = raw.blockStarts;
    frames = raw.frames;
    rows = raw.rows;
  }

  /** The pass of one of many responses, on a balanced sample. */
  public Pass(
      Specification spec,
      Sample sample,
      Frames frames,
      List<Series> series,
      SharedColumns shared,
      Workers workers) {
    this(spec, sample, frames, series, shared, block -> Period.ofResponse(block, shared), workers);
  }

  /**
   * The short columns that {@link #compress} would make of these, if most are sparse, or other
   * responses share most of the work.
   */
  public Optional<List<double[]>> compressQuickly(
      List<DescribedColumn> columns, boolean withMeans, Workers workers) {
    return SparseColumns.of(this, columns, workers)
        .flatMap(sparse -> sparse.compress(withMeans, workers))
        .or(
            () ->
                shared == null
                    ? Optional.empty()
                    : shared.compress(this, columns, withMeans, workers));
  }

  public List<Series> series() {
    return series;
  }

  /** A dynamic model has -1 too. */
  public PeriodUnits unitsIn(int period) {
    return periodUnits.get(period + offset);
  }

  public boolean isBalanced() {
    return common != null;
  }

  /** Whether its columns are worth trying as {@link SparseColumns}. */
  public boolean hasSparseColumns() {
    return coded.length > 0 && isBalanced() && rows.whole().isPresent();
  }

  /** For whatever needs a balanced sample, as a likelihood does. */
  public PeriodUnits common() {
    return Objects.requireNonNull(common, "the periods differ in their units or weights");
  }

  /** All that the sample has. */
  public int units() {
    return periodUnits.get(0).size();
  }

  /** Those that a job sees. */
  public int periods() {
    return blockStarts[blockStarts.length - 1]
        - offset
        - (filter == null ? 0 : filter.lostPeriods());
  }

  /** The rows that are fitted, before any effect is removed. */
  public long observations() {
    return observations;
  }

  /** How many observations come before each period, and then their number. */
  public int[] firstObservations() {
    int[] firsts = new int[periods() + 1];
    for (int t = 0; t < periods(); t++) {
      firsts[t + 1] = Math.addExact(firsts[t], unitsIn(t).rows());
    }
    return firsts;
  }

  public int blocks() {
    return blockStarts.length - 1;
  }

  /** A block's first period; or after the last block, their number. */
  public int start(int block) {
    return Math.min(periods(), Math.max(0, blockStarts[block] - offset));
  }

  /** The one period of a cross-section. */
  public Optional<Period> onlyPeriod() {
    return Optional.ofNullable(onlyPeriod);
  }

  /** A combination of columns, from that of the series under each product of weights. */
  double[] combine(
      Combination combination,
      PeriodUnits units,
      BiFunction<List<Integer>, double[], double[]> ofSeries,
      Workers workers) {
    List<double[]> parts = new ArrayList<>();
    sharesByLags(combination)
        .forEach(
            (lags, shares) -> {
              double[] part = ofSeries.apply(lags, shares);
              for (int a = lags.size() - 1; a >= 0; a--) {
                part = times(units, lags.get(a), part, workers);
              }
              parts.add(part);
            });
    parts.subList(1, parts.size()).forEach(part -> Vectors.addScaled(parts.get(0), 1, part));
    return parts.get(0);
  }

  /** Each series' weight in a combination, under each product of weights. */
  Map<List<Integer>, double[]> sharesByLags(Combination combination) {
    Map<List<Integer>, double[]> byLags = new LinkedHashMap<>();
    for (int j = 0; j < combination.columns().size(); j++) {
      SeriesColumn column = combination.columns().get(j);
      byLags
              .computeIfAbsent(column.lags(), any -> new double[series.size()])[
              indexOf(column.series())] +=
          combination.weights()[j];
    }
    return byLags;
  }

  /** One of a period's weights times a column. */
  public double[] times(PeriodUnits units, int weights, double[] column, Workers workers) {
    LagOperator w = units.weights().get(weights);
    // The units are in the first weights' own order.
    return shared == null || weights > 0
        ? w.times(column, false, workers)
        : shared.once(RowsByLength.class, () -> new RowsByLength(w.facts())).times(column, workers);
  }

  /**
   * A value that no response changes. Many responses compute it once between them, under its key.
   */
  public <T> T once(Object key, Supplier<T> value) {
    return shared == null ? value.get() : shared.once(key, value);
  }

  /** Whether this is the pass of one of many responses. */
  public boolean isShared() {
    return shared != null;
  }

  int indexOf(Series wanted) {
    Integer index = places.get(wanted);
    if (index == null) {
      throw new IllegalArgumentException("the design does not have " + wanted);
    }
    return index;
  }

  /** For each unit, the mean that the filter removes from a combination. */
  public double[] removedMeans(Combination combination, Workers workers) {
    List<double[]> means = List.of(Objects.requireNonNull(filter).means());
    return combine(
        combination,
        common(),
        (lags, shares) -> Vectors.scatter(sumOfUsed(means, shares), common().unitAt()),
        workers);
  }

  private double[] sumOfUsed(List<double[]> columns, double[] shares) {
    int[] used = Vectors.nonZeros(shares);
    return Vectors.combine(
        units(), Arrays.stream(used).mapToObj(columns::get).toList(), Vectors.gather(shares, used));
  }

  /**
   * As {@link RowAccumulator}. If the quick way loses digits, a second, careful pass keeps them.
   */
  public Compressed compress(Adder adder, boolean withMeans, Workers workers) {
    int batches = periods();
    for (boolean careful = false; ; careful = true) {
      boolean byQr = careful;
      List<Partial> blocks =
          run(
              block -> {
                RowAccumulator sum = new RowAccumulator(byQr, batches, withMeans);
                return new Partial(sum, adder.add(block, sum));
              },
              workers);
      RowAccumulator whole = new RowAccumulator(byQr, batches, withMeans);
      blocks.forEach(block -> whole.add(block.sum, workers));
      Optional<List<double[]>> columns = whole.shortColumns();
      if (columns.isPresent()) {
        return new Compressed(
            columns.get(), blocks.stream().flatMap(block -> block.byPeriod.stream()).toList());
      }
    }
  }

  /** Each block's result, in order. */
  public <T> List<T> run(Job<T> job, Workers workers) {
    if (frames != null) {
      rows.requireUnchanged();
    }
    return runUnchecked(job, workers);
  }

  /** The table's row for each observation, by period. That reads no value. */
  public int[] tableRows(Workers workers) {
    return runUnchecked(block -> block.map(period -> period.tableRows().get()), workers).stream()
        .flatMap(List::stream)
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  private <T> List<T> runUnchecked(Job<T> job, Workers workers) {
    return frames == null
        ? List.of(job.over(new PeriodBlock(this, 0, period -> Cursor.NO_FRAME, workers)))
        : frames.forBlocks(
            (block, source, team) -> job.over(new PeriodBlock(this, block, source, team)), workers);
  }

  /** The sum of each block's numbers. */
  public double[] sum(Job<double[]> job, Workers workers) {
    return run(job, workers).stream()
        .reduce((total, part) -> Vectors.plusScaled(total, 1, part))
        .orElseThrow();
  }
}
