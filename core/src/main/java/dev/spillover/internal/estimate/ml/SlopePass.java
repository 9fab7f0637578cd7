package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.RowAccumulator;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.pass.PeriodBlock;
import dev.spillover.internal.pass.SparseColumns;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.spectral.Resolvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The second pass of maximum likelihood. The information needs G times each period's mean, so the
 * periods wait until they fill the vector lanes of one solve.
 */
final class SlopePass implements Pass.Adder {
  /** The solves' error, as a share of the errors' own size, where traces are not exact either. */
  private static final double LARGE_ACCURACY = 1e-4;

  /** The bias correction is made of the covariance, so there the solves reach the estimates. */
  private static final double DYNAMIC_ACCURACY = 1e-8;

  /** With 1 for an offset, which is part of the mean and so goes along as a last column of X. */
  private final double[] beta;

  private final Filter lag;
  private final Filter error;

  private final int units;
  private final int k;

  private final boolean centred;
  private final List<SeriesColumn> columns;
  private final double tolerance;

  /** The unit vector along B1, where centring does not remove the period effects. */
  private final double @Nullable [] direction;

  /** The effects themselves then count, since G does not keep them constant. */
  private final double @Nullable [] periodEffects;

  private SlopePass(Problem problem, LikelihoodColumns data, Point at) {
    beta = data.equation.left().offset().isPresent() ? Vectors.append(at.beta(), 1) : at.beta();
    lag = at.lag().orElseThrow().filter();
    error = at.errorFilter();

    Projection effects = problem.effects();
    units = problem.raw().units();
    k = beta.length;
    centred =
        effects.centresPeriods()
            && problem.raw().common().weights().stream()
                .allMatch(w -> w.facts().rowSums().allEqual());
    List<SeriesColumn> x =
        ofMean(data).stream().map(column -> centred ? column.centred() : column).toList();
    columns =
        Stream.concat(
                x.stream(),
                at.error().stream()
                    .flatMap(any -> SeriesColumn.lagged(x, problem.form().errorWeights()).stream()))
            .toList();
    boolean turned = effects.centresPeriods() && !centred;
    direction =
        turned
            ? LeastSquares.on(
                    List.of(error.apply(Vectors.filled(units, 1), false, problem.workers())))
                .orthonormalBasis()
                .get(0)
            : null;
    periodEffects =
        turned ? effects.periodEffects(data.disturbance(at), error, problem.workers()) : null;
    double[] mean =
        Vectors.combine(data.squares.y().values().length, data.squares.filteredX(0, 1), at.beta());
    data.equation
        .left()
        .offset()
        .ifPresent(offset -> Vectors.addScaled(mean, 1, data.columns.of(offset)));
    double noiseToSignal =
        Math.sqrt(at.sigma2() * data.squares.extent().observations()) / Vectors.norm(mean);
    tolerance =
        problem.lag().facts().isSmall() || !problem.spec().isPanel() || periodEffects != null
            ? Resolvent.FULL_ACCURACY
            : Math.max(
                Resolvent.FULL_ACCURACY,
                (problem.form().dynamic() ? DYNAMIC_ACCURACY : LARGE_ACCURACY)
                    * Math.min(1, noiseToSignal));
  }

  static List<SeriesColumn> ofMean(LikelihoodColumns data) {
    return Stream.concat(
            data.regressors.rightSide().stream(), data.equation.left().offset().stream())
        .toList();
  }

  static MeanSlopes at(Problem problem, LikelihoodColumns data, Point at) {
    if (at.lag().isEmpty()) {
      return MeanSlopes.withoutLag(data.squares, at);
    }
    Optional<MeanSlopes> interpolated = InterpolatedSlopes.at(problem, ofMean(data), at);
    return interpolated.isPresent()
        ? interpolated.get()
        : new SlopePass(problem, data, at).run(problem, data, at);
  }

  @Override
  public List<double[]> add(PeriodBlock block, RowAccumulator sum) {
    Batch batch = new Batch(sum);
    block.forEach(period -> batch.visit(period, period.index() + 1 == block.end()));
    return List.of();
  }

  private MeanSlopes run(Problem problem, LikelihoodColumns data, Point at) {
    Workers workers = problem.workers();
    Projection effects = problem.effects();
    List<double[]> kept = effects.keptMeans(ofMean(data), workers);
    int estimated = at.beta().length;
    Pass pass = effects.pass(Projection.View.ESTIMATED);
    boolean withMeans = !effects.absorbsConstant() && kept.isEmpty();
    List<double[]> rows =
        sparse(pass, problem.form().errorWeights(), withMeans, workers)
            .orElseGet(() -> pass.compress(this, withMeans, workers).columns());
    if (kept.isEmpty()) {
      return new MeanSlopes(rows.subList(0, estimated), rows.get(k), 0);
    }
    MeanSlopes means = MeanSlopes.of(kept, beta, at, workers);
    BinaryOperator<double[]> stacked =
        (among, rest) -> Vectors.append(Vectors.scaled(among, at.theta()), rest);
    return new MeanSlopes(
        IntStream.range(0, estimated)
            .mapToObj(j -> stacked.apply(means.x().get(j), rows.get(j)))
            .toList(),
        stacked.apply(means.g(), rows.get(k)),
        means.g().length);
  }

  /** The short columns of this pass, if B X is sparse. */
  private Optional<List<double[]>> sparse(
      Pass pass, int errorWeights, boolean withMeans, Workers workers) {
    if (direction != null || !pass.hasSparseColumns()) {
      return Optional.empty();
    }
    List<SeriesColumn> x = columns.subList(0, k);
    return SparseColumns.of(
            pass,
            columns.size() == k
                ? x
                : x.stream().map(column -> column.filtered(errorWeights, error.rho())).toList(),
            workers)
        .flatMap(
            filtered -> {
              List<double[]> g =
                  RowMatrix.mapColumns(
                      SparseColumns.values(pass, new Combination(x, beta), workers),
                      means -> slopes(means, workers));
              if (centred) {
                g.forEach(Vectors::centre);
              }
              return filtered.with(g).compress(withMeans, workers);
            });
  }

  /** B G times each column. */
  private RowMatrix slopes(RowMatrix means, Workers workers) {
    return error.apply(lag.timesG(means, false, tolerance, workers), false, workers);
  }

  /** The periods that wait: B X of each, by rows, and their means side by side. */
  private final class Batch {
    private final RowAccumulator sum;
    private final List<double[]> filtered = new ArrayList<>();
    private final List<double[]> means = new ArrayList<>();
    private int waiting;

    Batch(RowAccumulator sum) {
      this.sum = sum;
    }

    void visit(Period period, boolean last) {
      if (waiting == filtered.size()) {
        filtered.add(new double[Math.multiplyExact(units, k)]);
        means.add(new double[units]);
      }
      double[] mean = means.get(waiting);
      double[] kept = filtered.get(waiting++);
      TallMatrix rows = period.matrix(columns);
      rows.forBlocks(period.workers, (first, count, out) -> take(first, count, out, kept, mean));
      if (periodEffects != null) {
        Vectors.addScaled(mean, periodEffects[period.index()], Vectors.filled(units, 1));
      }
      if (waiting == Kernels.MAX_LANES || last) {
        solve(period.workers);
      }
    }

    private void take(int first, int count, double[] out, double[] kept, double[] mean) {
      double lambda = error.rho();

      int width = columns.size();
      for (int row = 0; row < count; row++) {
        double total = 0;
        for (int j = 0; j < k; j++) {
          double value = out[row * width + j];
          total += beta[j] * value;
          kept[(first + row) * k + j] = value - lambda * out[row * width + width - k + j];
        }
        mean[first + row] = total;
      }
    }

    private void solve(Workers workers) {
      RowMatrix g =
          slopes(
              means.size() == 1 && !centred
                  ? RowMatrix.of(means.get(0))
                  : RowMatrix.packed(means.subList(0, waiting)),
              workers);
      double[] totals = centred ? g.columnSums(workers) : new double[waiting];
      for (int lane = 0; lane < waiting; lane++) {
        TallMatrix rows = beside(filtered.get(lane), g, lane, totals[lane] / units);
        sum.add(
            direction == null ? rows : rows.minus(direction, rows.dots(direction, workers)),
            workers);
      }
      waiting = 0;
    }

    private TallMatrix beside(double[] kept, RowMatrix g, int lane, double mean) {
      return new TallMatrix(
          units,
          k + 1,
          (first, count, out, width) -> {
            double[] lanes = g.data();
            for (int row = 0; row < count; row++) {
              for (int j = 0; j < k; j++) {
                out[row * width + j] = kept[(first + row) * k + j];
              }
              out[row * width + k] = lanes[(first + row) * g.width() + lane] - mean;
            }
          });
    }
  }
}
