package dev.spillover.internal.panel;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Reads one stripe's periods in order, with unit effects removed. The transforms are running sums,
 * so whatever is read in one period must be read in each.
 */
final class Cursor {
  private final PanelPass pass;
  private final PanelPass.View view;
  private final int stripe;
  private final Map<Object, Running> running = new HashMap<>();
  private int index;
  private int[] past = {};
  private int[] present;

  /** By unit: a series' mean, and the running sum of its deviations from that. */
  private record Running(double[] mean, double[] sum) {}

  /**
   * Each value is a times its deviation d, plus b times the sum of c d over the earlier periods.
   */
  private record Recurrence(double a, double b, double c) {
    double next(double deviation, double[] sum, int unit) {
      double value = a * deviation + b * sum[unit];
      sum[unit] += c * deviation;
      return value;
    }
  }

  /** It stands before the stripe's first period. */
  Cursor(PanelPass pass, PanelPass.View view, int stripe) {
    this.pass = pass;
    this.view = view;
    this.stripe = stripe;
    index = pass.start(stripe) - 1;
    present = pass.rows(index);
  }

  void advance() {
    past = present;
    present = pass.rows(++index);
  }

  boolean isLast() {
    return index + 1 == pass.start(stripe + 1);
  }

  private int[] rowsOf(Source source) {
    return source.kind() == Source.Kind.PRESENT ? present : past;
  }

  private Recurrence recurrence(boolean level) {
    double later = pass.periods - 1.0 - index;
    double scale = Math.sqrt(later / (later + 1));
    if (pass.forward && view == PanelPass.View.ESTIMATED && !level) {
      // The later deviations sum to minus those so far.
      return new Recurrence(scale * (1 + 1 / later), scale / later, 1);
    }
    return pass.forward && view == PanelPass.View.ORIGINAL && level
        ? new Recurrence(scale, -1, later == 0 ? 0 : scale / later)
        : new Recurrence(1, 0, 0);
  }

  /** Writes each source to its column. */
  void readAll(Panel base, Workers workers) {
    List<Running> states =
        IntStream.range(0, pass.sources.size())
            .mapToObj(
                j ->
                    running.computeIfAbsent(
                        j, any -> new Running(pass.means[j], pass.before[stripe][j].clone())))
            .toList();
    workers.forRows(
        pass.units,
        32L * states.size(),
        (from, to) -> {
          for (int j = 0; j < states.size(); j++) {
            readColumn(j, states.get(j), base, from, to);
          }
        });
  }

  private void readColumn(int j, Running state, Panel base, int from, int to) {
    Source source = pass.sources.get(j);
    double[] values = source.series().values();
    int[] rows = rowsOf(source);
    Recurrence step = recurrence(source.kind() == Source.Kind.PAST_LEVEL);
    double[] out = base.data();
    int width = base.width();
    if (!pass.forward && values.length > 0) {
      for (int unit = from; unit < to; unit++) {
        out[unit * width + j] = values[rows[unit]] - state.mean[unit];
      }
      return;
    }
    for (int unit = from; unit < to; unit++) {
      out[unit * width + j] =
          step.next(
              (values.length == 0 ? 1 : values[rows[unit]]) - state.mean[unit], state.sum, unit);
    }
  }

  /** A combination of the sources, levels aside, known by a key. It is transformed only once. */
  double[] readCombination(Object key, double[] weights, Workers workers) {
    Running state =
        running.computeIfAbsent(
            key,
            any ->
                new Running(
                    Vectors.combine(pass.units, List.of(pass.means), weights),
                    Vectors.combine(pass.units, List.of(pass.before[stripe]), weights)));
    Recurrence step = recurrence(false);
    double[] out = new double[pass.units];
    workers.forRows(
        pass.units,
        8L * weights.length,
        (from, to) -> {
          for (int j = 0; j < weights.length; j++) {
            if (weights[j] != 0) {
              pass.sources.get(j).add(weights[j], rowsOf(pass.sources.get(j)), out, from, to);
            }
          }
          for (int unit = from; unit < to; unit++) {
            out[unit] = step.next(out[unit] - state.mean[unit], state.sum, unit);
          }
        });
    return out;
  }
}
