package dev.spillover.internal.panel;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.RowAccumulator;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Lag;
import dev.spillover.internal.design.PanelSample;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Csr;
import dev.spillover.internal.sparse.SparseProducts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pass over the periods, which transforms each while it is in cache. Nothing that it holds grows
 * with their number. Long panels of few units are cut into stripes of periods for the threads.
 */
final class PanelPass {
  private static final int MOST_STRIPES = 8;
  private static final int ROWS_PER_STRIPE = 100_000;

  /** With more, the threads share each period, and so its buffers. */
  private static final int MOST_UNITS_FOR_STRIPES = 50_000;

  /** How the periods are shown. */
  enum View {
    /** As they are estimated on: T - 1 forward deviations, or as {@link #ORIGINAL} without them. */
    ESTIMATED,
    /**
     * Taken back to the T periods of the data, where a unit effect leaves deviations from the mean.
     */
    ORIGINAL
  }

  /** How the units' means are removed. */
  enum Demeaning {
    NONE,
    FORWARD,
    WITHIN
  }

  /** Takes a stripe's periods, counted from 0, in order. */
  interface Visitor {
    void visit(int index, Period period);
  }

  /** T, without the period that only supplies the past. */
  final int periods;

  final int units;
  final boolean unitEffects;

  private final PanelSample sample;
  final List<Source> sources;
  final List<Csr> weights;
  final @Nullable QuadraticMoments moments;
  final boolean forward;
  private final int stripes;
  final Panel ones;

  /** By source and unit: the mean; and by stripe, the sum of the deviations before it. */
  final double[][] means;

  final double[][][] before;

  PanelPass(
      Specification spec,
      PanelSample sample,
      List<PanelColumn> columns,
      Demeaning demeaning,
      @Nullable QuadraticMoments moments,
      Workers workers) {
    this.sample = sample;
    sources = columns.stream().map(PanelColumn::source).distinct().toList();
    this.moments = moments;
    weights = sample.units.lags().stream().map(Lag::matrixByObservation).toList();
    units = sample.units.size();
    periods = sample.periods - (spec.dynamic ? 1 : 0);
    unitEffects = demeaning != Demeaning.NONE;
    forward = demeaning == Demeaning.FORWARD;
    stripes =
        units > MOST_UNITS_FOR_STRIPES
            ? 1
            : (int)
                Math.max(
                    1,
                    Math.min(
                        Math.min(MOST_STRIPES, periods / 2),
                        (long) units * periods / ROWS_PER_STRIPE));
    int width = Panel.paddedWidth(sources.size());
    ones = new Panel(Vectors.filled(Math.multiplyExact(units, width), 1), units, width);
    means = new double[sources.size()][units];
    before = new double[stripes][sources.size()][units];
    if (unitEffects) {
      findMeans(workers);
    }
  }

  int start(int stripe) {
    return (int) ((long) periods * stripe / stripes);
  }

  /** The table's rows for a period; that of index -1 only supplies the past. */
  int[] rows(int index) {
    return sample.rows(Math.max(0, index + sample.periods - periods));
  }

  private void findMeans(Workers workers) {
    workers.forEach(
        stripes,
        (stripe, slot) -> {
          int[] past = rows(start(stripe) - 1);
          for (int t = start(stripe); t < start(stripe + 1); t++) {
            int[] present = rows(t);
            for (int j = 0; j < sources.size(); j++) {
              Source.Kind kind = sources.get(j).kind();
              if (kind != Source.Kind.PAST_LEVEL) {
                sources
                    .get(j)
                    .add(1, kind == Source.Kind.PAST ? past : present, before[stripe][j], 0, units);
              }
            }
            past = present;
          }
        });
    for (int j = 0; j < sources.size(); j++) {
      for (double[][] stripe : before) {
        double[] own = stripe[j];
        stripe[j] = means[j].clone();
        Vectors.addScaled(means[j], 1, own);
      }
      Vectors.scale(means[j], 1.0 / periods);
      for (int stripe = 0; stripe < stripes; stripe++) {
        Vectors.addScaled(before[stripe][j], -start(stripe), means[j]);
      }
    }
  }

  /** A combination of columns, from that of the sources under each product of weights. */
  double[] combine(
      PanelEquation.Residual residual,
      BiFunction<List<Integer>, double[], double[]> ofSources,
      Workers workers) {
    Map<List<Integer>, double[]> byLags = new LinkedHashMap<>();
    for (int j = 0; j < residual.columns().size(); j++) {
      PanelColumn column = residual.columns().get(j);
      byLags
              .computeIfAbsent(column.lags(), any -> new double[sources.size()])[
              sources.indexOf(column.source())] +=
          residual.weights()[j];
    }
    double[] values = new double[units];
    byLags.forEach(
        (lags, shares) -> {
          Panel part = Panel.of(ofSources.apply(lags, shares));
          for (int a = lags.size() - 1; a >= 0; a--) {
            part = SparseProducts.multiply(weights.get(lags.get(a)), part, workers);
          }
          Vectors.addScaled(values, 1, part.data());
        });
    return values;
  }

  /** The means that the pass removes from a combination of columns. */
  double[] unitMeans(PanelEquation.Residual residual, Workers workers) {
    return combine(
        residual, (lags, shares) -> Vectors.combine(units, List.of(means), shares), workers);
  }

  /**
   * Short columns for the rows that each stripe's visitor adds. A second, careful try keeps the
   * digits.
   */
  List<double[]> compress(Function<RowAccumulator, Visitor> adder, Workers workers) {
    for (boolean careful = false; ; careful = true) {
      boolean byQr = careful;
      RowAccumulator whole = new RowAccumulator(byQr, periods);
      run(View.ESTIMATED, () -> new RowAccumulator(byQr, periods), adder, workers)
          .forEach(stripe -> whole.add(stripe, workers));
      Optional<List<double[]>> triangle = whole.triangle();
      if (triangle.isPresent()) {
        return triangle.get();
      }
    }
  }

  void forEachOriginal(Visitor visitor, Workers workers) {
    run(View.ORIGINAL, () -> visitor, only -> only, workers);
  }

  /** Returns each stripe's state, in order. A visitor lives only while its stripe runs. */
  <T> List<T> run(
      View view, Supplier<T> newState, Function<T, Visitor> newVisitor, Workers workers) {
    // Taking the levels back needs every earlier period's, so that view has one stripe.
    int count = view == View.ESTIMATED ? stripes : 1;
    int shown = view == View.ESTIMATED && forward ? periods - 1 : periods;
    List<T> states = Stream.generate(newState).limit(count).toList();
    workers.forEach(
        count,
        (stripe, slot) -> {
          Period period =
              new Period(
                  this, new Cursor(this, view, stripe), count == 1 ? workers : workers.serial());
          Visitor visitor = newVisitor.apply(states.get(stripe));
          for (int t = start(stripe); t < (stripe == count - 1 ? shown : start(stripe + 1)); t++) {
            period.advance();
            visitor.visit(t, period);
          }
        });
    return states;
  }
}
