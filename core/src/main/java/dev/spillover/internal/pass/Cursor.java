package dev.spillover.internal.pass;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.CodedColumns;
import dev.spillover.internal.design.Frames;
import dev.spillover.internal.design.Series;
import dev.spillover.internal.parallel.Workers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Reads one block's periods in order, through the pass's filter. That keeps running sums, so
 * whatever is read in one period must be read in each.
 */
final class Cursor {
  static final Frames.Frame NO_FRAME = new Frames.Frame(Map.of(), new int[0], -1);

  /** So many rows stay in the first-level cache while each series is written to them. */
  private static final int PLACES_AT_ONCE = 128;

  private final Pass pass;
  private final PeriodBlock block;
  private final Workers workers;
  private final Map<Object, Running> running = new HashMap<>();
  private int index;
  private Frames.Frame past = NO_FRAME;
  private Frames.Frame present;
  private double[] combined = {};

  private CodedColumns levels = new CodedColumns(new int[0]);

  /**
   * By place: a series' mean, and the running sum of its deviations from that. Either may be empty.
   */
  private record Running(double[] mean, double[] sum) {
    static final Running NONE = new Running(new double[0], new double[0]);
  }

  /** One series in this period. The constant has no values. */
  private record Reading(double[] values, int[] rows, int firstRow, SeriesFilter.Recurrence step) {
    double at(int place) {
      return values.length == 0 ? 1 : values[rows[place]];
    }

    void addTo(double[] sums, double weight, int from, int to) {
      if (values.length > 0 && firstRow >= 0) {
        for (int i = from; i < to; i++) {
          sums[i] += weight * values[firstRow + i];
        }
        return;
      }
      for (int i = from; i < to; i++) {
        sums[i] += weight * at(i);
      }
    }

    void writeTo(RowMatrix out, int column, int[] unitAt, Running state, int from, int to) {
      double[] data = out.data();
      int width = out.width();
      double[] mean = state.mean;
      if (state.sum.length == 0) {
        for (int i = from; i < to; i++) {
          data[unitAt[i] * width + column] = at(i) - (mean.length == 0 ? 0 : mean[i]);
        }
        return;
      }
      for (int i = from; i < to; i++) {
        data[unitAt[i] * width + column] = step.next(values[rows[i]] - mean[i], state.sum, i);
      }
    }
  }

  /** It stands before the block's first period. */
  Cursor(PeriodBlock block) {
    this.block = block;
    workers = block.workers();
    pass = block.pass();
    index = block.first() - 1;
    present = pass.offset > 0 ? block.frames().apply(block.first()) : NO_FRAME;
  }

  void advance() {
    workers.stopIfCancelled();
    past = present;

    present = block.frames().apply(++index + pass.offset);
    levels = new CodedColumns(present.rows());
  }

  int index() {
    return index;
  }

  /** The table's row at each place. */
  int[] rows() {
    return present.rows();
  }

  private Reading reading(int j) {
    Series series = pass.series.get(j);
    if (series.coded()) {
      double[] byPlace = new double[rows().length];
      level(j).addTo(byPlace, 1);
      return new Reading(byPlace, Permutations.identity(byPlace.length), 0, step(series.timing()));
    }
    Frames.Frame frame = series.timing() == Series.Timing.PRESENT ? present : past;
    return new Reading(
        series.equals(Series.ONE)
            ? new double[0]
            : Objects.requireNonNull(frame.values().get(series.name())).toArray(),
        frame.rows(),
        frame.firstRow(),
        step(series.timing()));
  }

  /** A coded series by place. Only a response has a past, and that is never coded. */
  SparseColumn level(int j) {
    return levels.of(Objects.requireNonNull(present.values().get(pass.series.get(j).name())));
  }

  private SeriesFilter.Recurrence step(Series.Timing timing) {
    return pass.filter == null
        ? SeriesFilter.Recurrence.PLAIN
        : pass.filter.steps().at(index, timing);
  }

  void addRaw(double[][] sums, SeriesFilter.Steps steps) {
    workers.forRows(
        rows().length,
        8L * pass.plain.length,
        (from, to) -> {
          for (int j : pass.plain) {
            add(j, steps.at(index, pass.series.get(j).timing()).c(), sums[j], from, to);
          }
        });
    for (int j : pass.coded) {
      level(j).addTo(sums[j], steps.at(index, Series.Timing.PRESENT).c());
    }
  }

  private void add(int series, double weight, double[] sums, int from, int to) {
    if (weight != 0) {
      reading(series).addTo(sums, weight, from, to);
    }
  }

  /** The state of a combination of the series, which {@code mix} makes from theirs. */
  private Running running(Object key, Function<double[][], double[]> mix) {
    SeriesFilter filter = pass.filter;
    return filter == null
        ? Running.NONE
        : running.computeIfAbsent(
            key,
            any ->
                new Running(
                    mix.apply(filter.means()),
                    filter.before().length > 0
                        ? mix.apply(filter.before()[block.index()]).clone()
                        : new double[0]));
  }

  /** Writes the series from this one on to the columns of a matrix, as far as it is wide. */
  void read(int firstSeries, RowMatrix out) {
    int end = Math.min(pass.series.size(), firstSeries + out.width());
    List<Reading> readings = IntStream.range(firstSeries, end).mapToObj(this::reading).toList();
    List<Running> states =
        IntStream.range(firstSeries, end).mapToObj(j -> running(j, all -> all[j])).toList();
    int[] now = pass.unitsIn(index).unitAt();
    int[] before = pass.unitsIn(index - pass.offset).unitAt();
    if (Math.min(now.length, before.length) < out.rows()) {
      Arrays.fill(out.data(), 0);
    }
    workers.forRows(
        Math.max(now.length, before.length),
        32L * states.size(),
        (from, to) -> {
          for (int first = from; first < to; first += PLACES_AT_ONCE) {
            int last = Math.min(to, first + PLACES_AT_ONCE);
            for (int j = 0; j < states.size(); j++) {
              int[] unitAt = pass.series.get(firstSeries + j).isPast() ? before : now;
              readings
                  .get(j)
                  .writeTo(out, j, unitAt, states.get(j), first, Math.min(last, unitAt.length));
            }
          }
        });
  }

  /** A combination of the series, levels aside, known by a key. It is filtered only once. */
  double[] readCombination(Object key, double[] weights, int[] unitAt) {
    Running state = running(key, all -> Vectors.combine(unitAt.length, List.of(all), weights));
    SeriesFilter.Recurrence step = step(Series.Timing.PRESENT);
    double[] out = new double[unitAt.length];
    combined = combined.length == out.length ? combined : new double[out.length];
    double[] ofCoded = new double[pass.coded.length == 0 ? 0 : out.length];
    for (int j : pass.coded) {
      level(j).addTo(ofCoded, weights[j]);
    }
    workers.forRows(
        out.length,
        8L * pass.plain.length,
        (from, to) -> {
          if (ofCoded.length == 0) {
            Arrays.fill(combined, from, to, 0);
          } else {
            System.arraycopy(ofCoded, from, combined, from, to - from);
          }
          for (int j : pass.plain) {
            add(j, weights[j], combined, from, to);
          }
          for (int i = from; i < to; i++) {
            double deviation = combined[i] - (state.mean.length == 0 ? 0 : state.mean[i]);
            out[unitAt[i]] = state.sum.length == 0 ? deviation : step.next(deviation, state.sum, i);
          }
        });
    return out;
  }
}
