package dev.spillover.internal.estimate;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sparse.PairsAcrossGroups;
import dev.spillover.internal.text.VarianceMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * W and W² without the entries that join two units of one cluster, so that e'Pe keeps mean zero.
 * Its variance is the sum of its squared parts over the pairs of clusters.
 */
public final class ClusterMoments implements QuadraticForms {
  private final PairsAcrossGroups pairs;
  private final boolean byUnit;
  private final List<Function<SeriesColumn, DescribedColumn>> products = new ArrayList<>();

  public ClusterMoments(Problem problem, Clusters clusters) {
    if (!clusters.holdsUnits() || problem.effects().centresPeriods()) {
      throw VarianceMessage.EFFECTS_ACROSS_CLUSTERS.error();
    }
    List<LagOperator> lags = problem.raw().common().weights();
    pairs = LagOperator.acrossGroups(lags, clusters.in(0), problem.workers());
    byUnit = clusters.areUnits();
    for (int index = 0; index < count(); index++) {
      int moment = pairs.kept.get(index);
      if (!byUnit) {
        PairsAcrossGroups.RowProduct row = pairs.rowProduct(index);
        products.add(column -> new Across(row, column));
      } else if (moment % 2 == 0) {
        products.add(column -> QuadraticMoments.lagged(column, moment));
      } else {
        // Only the diagonal goes, so the lags that the pass makes anyway serve.
        double[] diagonal = lags.get(moment / 2).diagonalOfSquare();
        double[] uncentred = new double[diagonal.length];
        products.add(column -> new QuadraticMoments.Product(moment, column, diagonal, uncentred));
      }
    }
  }

  private record Across(PairsAcrossGroups.RowProduct row, SeriesColumn column)
      implements DescribedColumn {
    @Override
    public DescribedColumn centred() {
      throw new UnsupportedOperationException("period effects would join the clusters");
    }

    @Override
    public Entries in(Source period) {
      Strided own = column.in(period);
      return (first, count, out, at, stride) -> {
        for (int i = 0; i < count; i++) {
          out[at + i * stride] = row.at(first + i, own.data(), own.offset(), own.width());
        }
      };
    }
  }

  @Override
  public int count() {
    return pairs.kept.size();
  }

  @Override
  public DescribedColumn times(int moment, SeriesColumn column) {
    return products.get(moment).apply(column);
  }

  @Override
  public double shift(int moment) {
    return 0;
  }

  @Override
  public List<MomentVariance[][]> middles(
      Problem problem,
      ShortColumns columns,
      Scores.Instruments instruments,
      List<List<Combination>> groups) {
    return QuadraticForms.besideLinear(
        problem,
        columns,
        instruments,
        groups,
        group -> Vectors.innerProducts(parts(problem, group)));
  }

  /** By residual and then by moment. */
  private List<double[]> parts(Problem problem, List<Combination> residuals) {
    PairsAcrossGroups own = pairs;
    Pass.Job<List<double[]>> job =
        block -> {
          List<double[]> sums = residuals.stream().map(any -> new double[own.pairs()]).toList();
          block.forEach(
              period ->
                  IntStream.range(0, sums.size())
                      .forEach(
                          i ->
                              own.addProducts(
                                  period.values(residuals.get(i)), sums.get(i), period.workers)));
          return sums;
        };
    return problem.effects().pass(Projection.View.ORIGINAL).run(job, problem.workers()).stream()
        .reduce((total, part) -> Vectors.plusScaled(total, 1, part))
        .orElseThrow()
        .stream()
        .flatMap(sums -> pairs.byPairOfGroups(sums, byUnit).stream())
        .toList();
  }
}
