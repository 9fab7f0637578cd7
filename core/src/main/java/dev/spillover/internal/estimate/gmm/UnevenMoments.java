package dev.spillover.internal.estimate.gmm;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.QuadraticForms;
import dev.spillover.internal.estimate.Scores;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.text.MomentMessage;
import dev.spillover.internal.text.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The quadratic moments where rows are absent or weights change: e'Ae, for the residuals in the
 * original periods and the {@link PeriodForms}. A joins only rows of different units, so removing
 * each unit's own mean leaves the moment a mean of zero, whatever the errors' variances.
 */
final class UnevenMoments implements QuadraticForms {
  private static final int FEW_OBSERVATIONS = 100;

  /** In standard deviations of a moment. */
  private static final double TOLERABLE_BIAS = 0.25;

  private final PairedRows rows;
  private final List<SeriesColumn> columns;
  private final Products products;
  private final PeriodSums sums;
  private final double[] acrossPeriods;

  /** The covariances where the errors' variance is 1. No round changes them. */
  private final Lazy<double[][]> ofEqualVariances = new Lazy<>();

  UnevenMoments(Problem problem) {
    Workers workers = problem.workers();
    rows = PairedRows.of(problem);
    columns =
        problem.design().equations().stream()
            .flatMap(equation -> equation.columns().stream())
            .distinct()
            .toList();
    // A does not commute with the projection, so the effects must be known before it acts.
    problem.effects().compress(columns, workers);
    products = new Products(rows, problem.effects().net(columns));
    sums = new PeriodSums(rows, LagOperator.squares(rows.weights(0), true, workers));
    acrossPeriods = rows.acrossPeriods(workers);
    if (rows.centred() && problem.spec().effects().ofUnits()) {
      requireNoBias(workers);
    }
    long free = problem.effects().freeObservations();
    if (free < FEW_OBSERVATIONS) {
      problem.notes().warn(MomentMessage.FEW_FOR_GMM.of(Words.count(free, "observation")));
    }
  }

  private void requireNoBias(Workers workers) {
    double[] means = StaggeredBias.of(rows, workers);
    double[][] own = ofEqualVariances.get(() -> sums.ofEqualVariances(workers));
    for (int a = 0; a < means.length; a++) {
      if (own[a][a] > 0
          && Math.abs(means[a]) > TOLERABLE_BIAS * Math.sqrt(own[a][a] * acrossPeriods[a])) {
        throw MomentMessage.STAGGERED.error(Words.count(rows.pass().periods(), "period"));
      }
    }
  }

  @Override
  public int count() {
    return rows.moments();
  }

  @Override
  public DescribedColumn times(int moment, SeriesColumn column) {
    return new Product(products, moment, columns.indexOf(column));
  }

  @Override
  public double shift(int moment) {
    return 0;
  }

  @Override
  public List<MomentVariance[][]> middles(
      Problem problem,
      ShortColumns net,
      Scores.Instruments instruments,
      List<List<Combination>> groups) {
    return QuadraticForms.besideLinear(
        problem, net, instruments, groups, group -> covariances(problem, net, group));
  }

  /** By residual and then by moment. */
  private double[][] covariances(Problem problem, ShortColumns net, List<Combination> residuals) {
    int size = residuals.size();
    List<double[][]> blocks =
        problem.variance().assumesEqualVariances()
            ? classical(problem, net, residuals)
            : sums.ofResiduals(problem.effects().net(residuals), problem.workers());
    double[][] whole = new double[size * count()][size * count()];
    for (int i = 0; i < whole.length; i++) {
      for (int j = 0; j < whole.length; j++) {
        int a = i % count();
        int b = j % count();
        whole[i][j] =
            blocks.get(i / count() * size + j / count())[a][b]
                * Math.sqrt(acrossPeriods[a] * acrossPeriods[b]);
      }
    }
    return whole;
  }

  private List<double[][]> classical(
      Problem problem, ShortColumns net, List<Combination> residuals) {
    double[][] unit = ofEqualVariances.get(() -> sums.ofEqualVariances(problem.workers()));
    long free = problem.effects().freeObservations();
    return Stream.of(Vectors.innerProducts(residuals.stream().map(net::of).toList()))
        .flatMapToDouble(Arrays::stream)
        .mapToObj(
            product ->
                Stream.of(unit)
                    .map(row -> Vectors.scaled(row, Math.pow(product / free, 2)))
                    .toArray(double[][]::new))
        .toList();
  }

  private record Product(Products all, int moment, int column) implements DescribedColumn {
    @Override
    public Entries in(Source period) {
      RowMatrix product =
          period.carried(all, block -> all.new InBlock(period.workers())).in(period).get(moment);
      return new Strided(product.data(), column, product.width(), 0);
    }

    @Override
    public DescribedColumn centred() {
      throw new UnsupportedOperationException("period effects are among the levels");
    }
  }

  /** Each A times the columns net of their effects, which a period makes all at once. */
  private static final class Products implements Serializable {
    private final PairedRows rows;
    private final List<DescribedColumn> columns;

    Products(PairedRows rows, List<DescribedColumn> columns) {
      this.rows = rows;
      this.columns = columns;
    }

    private final class InBlock {
      private final PeriodForms forms;
      private final RowMatrix byUnit =
          RowMatrix.zeros(rows.pass().units(), RowMatrix.paddedWidth(columns.size()));
      private int index = -1;
      private List<RowMatrix> products = List.of();

      InBlock(Workers workers) {
        forms = new PeriodForms(rows, workers);
      }

      List<RowMatrix> in(DescribedColumn.Source period) {
        if (period.index() != index) {
          index = period.index();
          int[] fitted = rows.pass().unitsIn(index).fitted();
          double[] values = new double[fitted.length];
          for (int j = 0; j < columns.size(); j++) {
            columns.get(j).in(period).copy(0, values.length, values, 0, 1);
            for (int row = 0; row < values.length; row++) {
              byUnit.data()[fitted[row] * byUnit.width() + j] = values[row];
            }
          }
          forms.moveTo(index);
          products = forms.times(byUnit).stream().map(each -> each.gatherRows(fitted)).toList();
        }
        return products;
      }
    }
  }
}
