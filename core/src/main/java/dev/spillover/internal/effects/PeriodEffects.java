package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A fixed effect for each period, besides what the inner projection removes. */
record PeriodEffects(Projection inner) implements Projection {
  @Override
  public Pass pass(View view) {
    return inner.pass(view);
  }

  @Override
  public int freePeriods() {
    return inner.freePeriods();
  }

  @Override
  public long freeObservations() {
    return inner.freeObservations() - inner.freePeriods();
  }

  @Override
  public double fourthPowers() {
    return inner.fourthPowers();
  }

  @Override
  public boolean absorbsConstant() {
    return true;
  }

  @Override
  public boolean centresPeriods() {
    return true;
  }

  @Override
  public DescribedColumn net(DescribedColumn column) {
    return column.centred();
  }

  @Override
  public long rankOutside(List<Clusters> ways) {
    return Math.max(1, inner.rankOutside(ways))
        + (ways.stream().anyMatch(Clusters::holdsPeriods) ? 0 : pass(View.ORIGINAL).periods() - 1);
  }

  /**
   * Unless M's rows have equal sums, B turns the effects within the plane of 1 and M1. Each period
   * then keeps its place in that plane.
   */
  @Override
  public Filterable compressForFilter(
      List<SeriesColumn> columns, Optional<LagOperator> m, Workers workers) {
    if (m.isEmpty() || m.get().facts().rowSums().allEqual()) {
      return Projection.super.compressForFilter(columns, m, workers);
    }
    Pass pass = pass(View.ESTIMATED);
    double[] ones = Vectors.filled(pass.units(), 1);
    double[] laggedOnes = m.get().sums(false);
    List<double[]> plane = LeastSquares.on(List.of(ones, laggedOnes)).orthonormalBasis();
    Pass.Adder adder =
        (block, sum) -> {
          List<double[]> coordinates = new ArrayList<>();
          block.forEach(
              period -> {
                TallMatrix rows = period.matrix(columns);
                for (double[] axis : plane) {
                  double[] along = rows.dots(axis, block.workers());
                  rows = rows.minus(axis, along);
                  coordinates.add(along);
                }
                sum.add(rows, block.workers());
              });
          return coordinates;
        };
    Pass.Compressed rest = pass.compress(adder, false, workers);
    List<double[]> outside = new ShortColumns(this, columns, rest.columns()).of(columns);
    List<double[]> inside = Vectors.transpose(rest.byPeriod());
    List<double[]> stacked =
        IntStream.range(0, columns.size())
            .mapToObj(j -> Vectors.append(outside.get(j), inside.get(j)))
            .toList();
    ColumnAndLag constant =
        new ColumnAndLag(Vectors.dots(plane, ones), Vectors.dots(plane, laggedOnes));
    return new Filterable(
        new ShortColumns(this, columns, stacked), new ShortFilter(0, pass.periods(), constant));
  }

  /** A period's effect is the mean of its values with these weights, B'B1 scaled to sum to 1. */
  private double[] weights(Filter errors, Workers workers) {
    double[] ones = Vectors.filled(pass(View.ORIGINAL).units(), 1);
    double[] weights = errors.apply(errors.apply(ones, false, workers), true, workers);
    return Vectors.scaled(weights, 1 / Vectors.sum(weights));
  }

  @Override
  public PeriodVector withoutEffects(
      Combination u, Filter errors, double keptShare, Workers workers) {
    PeriodVector rest = inner.withoutEffects(u, errors, keptShare, workers);
    double[] weights = weights(errors, workers);
    return period -> {
      double[] values = rest.in(period);
      double effect = Vectors.dot(weights, values);
      for (int unit = 0; unit < values.length; unit++) {
        values[unit] -= effect;
      }
      return values;
    };
  }

  @Override
  public double[] unitEffects(Combination u, Filter errors, double theta, Workers workers) {
    return inner.unitEffects(u, errors, theta, workers);
  }

  @Override
  public double[] periodEffects(Combination u, Filter errors, Workers workers) {
    double[] weights = weights(errors, workers);
    return pass(View.ORIGINAL)
        .run(block -> block.map(period -> Vectors.dot(weights, period.values(u))), workers)
        .stream()
        .flatMap(List::stream)
        .mapToDouble(effect -> effect)
        .toArray();
  }
}
