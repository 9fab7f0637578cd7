package dev.spillover.internal.panel;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.RowAccumulator;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Setting;
import dev.spillover.internal.ml.MeanSlopes;
import dev.spillover.internal.ml.Point;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The second pass of panel maximum likelihood. The information needs G times each period's mean, so
 * the periods wait until they fill the vector lanes of one solve.
 */
final class SlopePass {
  /** The solves' error, as a share of the errors' own size, where traces are not exact either. */
  private static final double LARGE_ACCURACY = 1e-4;

  private final LikelihoodPanel panel;
  private final Point at;
  private final int units;
  private final int k;
  private final double lambda;
  private final List<PanelColumn> x;
  private final List<PanelColumn> columns;
  private final double tolerance;

  /** The unit vector along B1, where centring does not remove the period effects. */
  private final Optional<double[]> direction;

  /** The effects themselves then count, since G does not keep them constant. */
  private final Optional<double[]> periodEffects;

  private SlopePass(LikelihoodPanel panel, Point at) {
    this.panel = panel;
    this.at = at;
    Setting setting = panel.setting;
    units = panel.pass.units;
    k = at.beta().length;
    lambda = at.lambda();
    boolean centred =
        setting.spec().hasPeriodEffects()
            && setting.sample().lags().stream()
                .allMatch(lag -> lag.network().operator().rowSums().allEqual());
    x = panel.regressors.stream().map(each -> each.column().centred(centred)).toList();
    List<Integer> byM = List.of(setting.spec().errorWeights == null ? 0 : 1);
    columns =
        Stream.concat(
                x.stream(),
                at.error().stream().flatMap(any -> x.stream().map(column -> column.laggedBy(byM))))
            .toList();
    SpatialOperator w = setting.lag().network().operator();
    PanelResiduals residuals = panel.residuals(at);
    direction = residuals.periodDirection(setting.workers()).filter(any -> !centred);
    periodEffects = direction.map(any -> residuals.periodEffects(setting.workers()));
    double[] mean =
        Vectors.combine(
            panel.squares.y().values().length, panel.squares.filteredX(0, 1), at.beta());
    double noiseToSignal =
        Math.sqrt(at.sigma2() * panel.squares.extent().observations()) / Vectors.norm(mean);
    tolerance =
        w.isSmall() || periodEffects.isPresent()
            ? Resolvent.FULL_ACCURACY
            : Math.max(Resolvent.FULL_ACCURACY, LARGE_ACCURACY * Math.min(1, noiseToSignal));
  }

  static MeanSlopes at(LikelihoodPanel panel, Point at) {
    return at.lag().isEmpty()
        ? MeanSlopes.withoutLag(panel.squares, at)
        : new SlopePass(panel, at).run();
  }

  private MeanSlopes run() {
    Workers workers = panel.setting.workers();
    List<double[]> within = panel.pass.compress(Batch::new, workers);
    if (!panel.keepsMeans() || k == 0) {
      return new MeanSlopes(within.subList(0, k), within.get(k), 0);
    }
    MeanSlopes means = MeanSlopes.of(panel.means(x), at, workers);
    BinaryOperator<double[]> stacked =
        (among, rest) ->
            Vectors.append(Vectors.plusScaled(new double[among.length], at.theta(), among), rest);
    return new MeanSlopes(
        IntStream.range(0, k)
            .mapToObj(j -> stacked.apply(means.x().get(j), within.get(j)))
            .toList(),
        stacked.apply(means.g(), within.get(k)),
        means.g().length);
  }

  /** The periods that wait: B X of each, by rows, and their means side by side. */
  private final class Batch implements PanelPass.Visitor {
    private final RowAccumulator sum;
    private final List<double[]> filtered = new ArrayList<>();
    private final List<double[]> means = new ArrayList<>();
    private int waiting;

    Batch(RowAccumulator sum) {
      this.sum = sum;
    }

    @Override
    public void visit(int t, Period period) {
      if (waiting == filtered.size()) {
        filtered.add(new double[Math.multiplyExact(units, k)]);
        means.add(new double[units]);
      }
      double[] mean = means.get(waiting);
      double[] kept = filtered.get(waiting++);
      TallMatrix rows = period.matrix(columns);
      rows.forBlocks(
          period.workers, (first, count, block) -> take(first, count, block, kept, mean));
      periodEffects.ifPresent(
          effects -> Vectors.addScaled(mean, effects[t], Vectors.filled(units, 1)));
      if (waiting == Kernels.MAX_LANES || period.isLast()) {
        solve(period.workers);
      }
    }

    private void take(int first, int count, double[] block, double[] kept, double[] mean) {
      double[] beta = at.beta();

      int width = columns.size();
      for (int row = 0; row < count; row++) {
        double total = 0;
        for (int j = 0; j < k; j++) {
          double value = block[row * width + j];
          total += beta[j] * value;
          kept[(first + row) * k + j] = value - lambda * block[row * width + width - k + j];
        }
        mean[first + row] = total;
      }
    }

    private void solve(Workers workers) {
      Panel g = at.spilled(Panel.packed(means.subList(0, waiting)), tolerance, workers);
      double[] totals =
          !x.isEmpty() && x.get(0).centred()
              ? g.columnProducts(
                  new Panel(Vectors.filled(g.data().length, 1), units, g.width()), workers)
              : new double[waiting];
      for (int lane = 0; lane < waiting; lane++) {
        TallMatrix rows = beside(filtered.get(lane), g, lane, totals[lane] / units);
        sum.add(
            direction.map(along -> rows.minus(along, rows.dots(along, workers))).orElse(rows),
            workers);
      }
      waiting = 0;
    }

    private TallMatrix beside(double[] kept, Panel g, int lane, double mean) {
      return new TallMatrix(
          units,
          k + 1,
          (first, count, block, width) -> {
            double[] lanes = g.data();
            for (int row = 0; row < count; row++) {
              for (int j = 0; j < k; j++) {
                block[row * width + j] = kept[(first + row) * k + j];
              }
              block[row * width + k] = lanes[(first + row) * g.width() + lane] - mean;
            }
          });
    }
  }
}
