package dev.spillover.internal.variance;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.Gram;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Scores;
import dev.spillover.internal.estimate.Variance;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.sample.Clusters;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A variance that sums Kᵢⱼ sᵢ'sⱼ over pairs of rows, where s is a row of the instruments times its
 * residual. Both are taken in the original periods.
 */
abstract class Correlated implements Variance {
  /** The rows s of a group of residuals, side by side. */
  record Rows(
      List<DescribedColumn> instruments, List<DescribedColumn> residuals, List<double[]> rotation)
      implements Serializable {
    int width() {
      return instruments.size() * residuals.size();
    }

    /** The instruments, and then the residuals. */
    private TallMatrix factors(Period period) {
      return period.matrix(Stream.concat(instruments.stream(), residuals.stream()).toList());
    }

    /**
     * Adds each of a period's rows to that of its group. There may be several threads only if no
     * two rows share one.
     */
    void addByGroup(Period period, int[] groupOf, RowMatrix sums, Workers workers) {
      int count = instruments.size();
      int stride = count + residuals.size();
      double[] data = sums.data();
      factors(period)
          .forBlocks(
              workers,
              (first, rows, block) -> {
                for (int row = 0; row < rows; row++) {
                  int at = groupOf[first + row] * sums.width();
                  for (int residual = count; residual < stride; residual++, at += count) {
                    double e = block[row * stride + residual];
                    for (int j = 0; j < count; j++) {
                      data[at + j] += e * block[row * stride + j];
                    }
                  }
                }
              });
    }

    /** The sum of a period's rows. */
    double[] total(Period period) {
      TallMatrix q = period.matrix(instruments);
      return residuals.stream()
          .flatMapToDouble(e -> Arrays.stream(q.dots(period.column(e), period.workers)))
          .toArray();
    }

    /**
     * Writes a row in the instruments' orthonormal basis over itself. Turning the rows, and not
     * their products, keeps the digits of collinear instruments.
     */
    void rotate(double[] data, int at) {
      int count = instruments.size();
      for (int first = at; first < at + width(); first += count) {
        for (int j = count - 1; j >= 0; j--) {
          double[] direction = rotation.get(j);
          double sum = 0;
          for (int i = 0; i <= j; i++) {
            sum += direction[i] * data[first + i];
          }
          data[first + j] = sum;
        }
      }
    }

    /** The same for all rows of a matrix, which may be wider. */
    RowMatrix rotated(RowMatrix rows, Workers workers) {
      workers.forRows(
          rows.rows(),
          (long) width() * instruments.size(),
          (from, to) -> {
            for (int row = from; row < to; row++) {
              rotate(rows.data(), row * rows.width());
            }
          });
      return rows;
    }
  }

  /** The whole sum, in the orthonormal basis. */
  abstract double[][] sum(Rows rows, Pass pass, Workers workers);

  @Override
  public final List<MomentVariance[][]> middles(Scores scores, Workers workers) {
    Projection effects = scores.effects();
    int count = scores.instruments().count();
    List<MomentVariance[][]> middles = new ArrayList<>();
    for (List<Combination> group : scores.groups()) {
      Rows rows =
          new Rows(
              effects.net(scores.instruments().columns()),
              effects.net(group),
              scores.instruments().basis().inverseTriangle());
      double[][] whole =
          count == 0 ? new double[0][] : sum(rows, effects.pass(Projection.View.ORIGINAL), workers);
      MomentVariance[][] blocks = new MomentVariance[group.size()][group.size()];
      for (int i = 0; i < blocks.length; i++) {
        for (int j = 0; j < blocks.length; j++) {
          blocks[i][j] =
              new MomentVariance(new double[0][], MomentVariance.block(whole, count, i, j));
        }
      }
      middles.add(blocks);
    }
    return middles;
  }

  @Override
  public final boolean assumesEqualVariances() {
    return false;
  }

  /**
   * G/(G - 1) (N - 1)/(N - k), where k counts the fixed effects too, but for those that nest in the
   * groups.
   */
  static double factor(long groups, Projection effects, int coefficients, List<Clusters> ways) {
    Pass pass = effects.pass(Projection.View.ORIGINAL);
    long k = coefficients + effects.rankOutside(ways);
    return groups / (groups - 1.0) * (pass.observations() - 1) / (pass.observations() - k);
  }

  /** S'S for the first so many columns. */
  static double[][] squares(RowMatrix s, int width, Workers workers) {
    return Gram.of(
        new TallMatrix(
            s.rows(),
            width,
            (first, count, block, stride) -> {
              for (int row = 0; row < count; row++) {
                System.arraycopy(s.data(), (first + row) * s.width(), block, row * stride, width);
              }
            }),
        workers);
  }

  static double[][] addScaled(double[][] sum, double weight, double[][] more) {
    IntStream.range(0, sum.length).forEach(i -> Vectors.addScaled(sum[i], weight, more[i]));
    return sum;
  }

  /**
   * Adds A'B + B'A with Bartlett's weight for this lag. A and B are given by rows of this width.
   */
  static void addLagged(double[][] sum, int lag, int lags, double[] a, double[] b, int width) {
    double weight = 1 - lag / (lags + 1.0);
    for (int at = 0; at < a.length; at += width) {
      for (int i = 0; i < sum.length; i++) {
        double left = weight * a[at + i];
        double right = weight * b[at + i];
        for (int j = 0; j < sum.length; j++) {
          sum[i][j] += left * b[at + j] + right * a[at + j];
        }
      }
    }
  }
}
