package dev.spillover.internal.estimate;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sparse.SquaredWeights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * P = J(M - cJ)J for M = W₁, W₁², W₂, W₂², and so on, where J removes a period's mean if there are
 * period effects, and c makes the trace zero. Under unequal variances each M first loses its
 * diagonal.
 */
public final class QuadraticMoments implements QuadraticForms, Serializable {
  public final int count;
  public final SquaredWeights squares;

  /** tr(Pₐ(P_b + P_b')), and diag(Pₐ)·diag(P_b). */
  public final double[][] traces;

  public final double[][] diagonalProducts;

  /** For each M: what is taken off its diagonal, its row sums after that, and c. */
  private final List<double[]> removed = new ArrayList<>();

  private final List<double[]> rowSums = new ArrayList<>();
  private final double[] shifts;

  private final boolean[] plain;

  public QuadraticMoments(Problem problem) {
    List<LagOperator> lags = problem.raw().common().weights();
    Workers workers = problem.workers();
    boolean offDiagonal = !problem.variance().assumesEqualVariances();
    count = 2 * lags.size();
    squares = LagOperator.squares(lags, offDiagonal, workers);
    int n = lags.get(0).size();
    double j = problem.effects().centresPeriods() ? 1.0 / n : 0;
    shifts = new double[count];
    plain = new boolean[count];
    List<double[]> margins = new ArrayList<>();
    List<double[]> diagonals = new ArrayList<>();
    for (int a = 0; a < count; a++) {
      LagOperator w = lags.get(a / 2);
      removed.add(offDiagonal ? squares.diagonal(a) : new double[n]);
      rowSums.add(Vectors.plusScaled(sums(w, a, false, workers), -1, removed.get(a)));
      margins.add(
          Vectors.plusScaled(
              Vectors.plusScaled(sums(w, a, true, workers), -1, removed.get(a)),
              1,
              rowSums.get(a)));
      double[] diagonal = Vectors.plusScaled(squares.diagonal(a), -1, removed.get(a));
      double total = Vectors.sum(rowSums.get(a));
      shifts[a] = (Vectors.sum(diagonal) - j * total) / (n - j * n);
      Vectors.addScaled(diagonal, -j, margins.get(a));
      diagonals.add(
          Vectors.plusScaled(diagonal, j * j * total - shifts[a] * (1 - j), Vectors.filled(n, 1)));
      plain[a] = (!offDiagonal || a % 2 == 0) && (j == 0 || w.facts().rowSums().allEqual());
    }
    diagonalProducts = Vectors.innerProducts(diagonals);
    traces = new double[count][count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        double between =
            squares.sum(a, b)
                - j * Vectors.dot(margins.get(a), margins.get(b))
                + j * j * Vectors.sum(margins.get(a)) * Vectors.sum(margins.get(b)) / 2;
        double trace = between - 2 * shifts[a] * shifts[b] * (n - j * n);
        // P is 0 where all units are each other's neighbours, and must not be left as rounding.
        traces[a][b] =
            Math.abs(trace) > 1e-10 * Math.sqrt(squares.sum(a, a) * squares.sum(b, b)) ? trace : 0;
      }
    }
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public double shift(int moment) {
    return shifts[moment];
  }

  @Override
  public List<MomentVariance[][]> middles(
      Problem problem,
      ShortColumns columns,
      Scores.Instruments instruments,
      List<List<Combination>> groups) {
    return problem
        .variance()
        .middles(
            new Scores(problem.effects(), columns, instruments, this, groups), problem.workers());
  }

  private static double[] sums(LagOperator w, int moment, boolean transposed, Workers workers) {
    double[] once = w.times(Vectors.filled(w.size(), 1), transposed, workers);
    return moment % 2 == 0 ? once : w.times(once, transposed, workers);
  }

  static SeriesColumn lagged(SeriesColumn column, int moment) {
    SeriesColumn once = column.lagged(moment / 2);
    return moment % 2 == 0 ? once : once.lagged(moment / 2);
  }

  /**
   * M times a column. Where nothing sets it apart it is a plain lag, which is often there already.
   */
  @Override
  public DescribedColumn times(int moment, SeriesColumn column) {
    return plain[moment]
        ? lagged(column, moment)
        : new Product(moment, column, removed.get(moment), rowSums.get(moment));
  }

  /**
   * M times a column that has already lost its mean. Centring the product too would change no
   * moment.
   */
  record Product(int moment, SeriesColumn column, double[] removed, double[] rowSums)
      implements DescribedColumn {
    @Override
    public Product centred() {
      return new Product(moment, column.centred(), removed, rowSums);
    }

    @Override
    public Entries in(Source period) {
      Strided own = column.in(period);
      Strided product = lagged(column, moment).in(period);
      return (first, count, out, at, stride) -> {
        for (int i = first; i < first + count; i++) {
          out[at + (i - first) * stride] =
              product.get(i)
                  + product.mean()
                  - removed[i] * (own.get(i) + own.mean())
                  - own.mean() * rowSums[i];
        }
      };
    }
  }
}
