package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.sparse.WeightedTraces;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * One period's first W at the rows and columns that are fitted. It is not normalised again, so it
 * is the part of a lag that the fitted rows make.
 */
public final class FittedLinks {
  private final Csr w;

  private FittedLinks(Csr w) {
    this.w = w;
  }

  public static FittedLinks of(PeriodUnits period) {
    Presence presence = period.presence();
    Csr observed = period.weights().get(0).among(presence.observed());
    return new FittedLinks(
        presence.fitted().equals(presence.observed())
            ? observed
            : observed.among(placesOfFitted(presence), false));
  }

  private static int[] placesOfFitted(Presence presence) {
    int[] observed = Presence.listed(presence.observed());
    return IntStream.range(0, observed.length)
        .filter(i -> presence.fitted().get(observed[i]))
        .toArray();
  }

  /** How many fitted rows have only fitted neighbours. */
  public static int surroundedRows(PeriodUnits period) {
    BitSet known = Presence.all(period.size());
    known.andNot(period.presence().acting());
    known.or(period.presence().fitted());
    return period.weights().get(0).surrounded(period.presence().fitted(), known).cardinality();
  }

  /** Of all weights. */
  public double sum() {
    return Vectors.sum(w.values());
  }

  /** W x, or W'x. */
  public double[] times(double[] x, boolean transposed) {
    return sweep(RowMatrix.of(x), transposed ? 0 : 1, transposed ? 1 : 0).data();
  }

  /** (W + W')x. */
  public RowMatrix bothWays(RowMatrix x) {
    return sweep(x, 1, 1);
  }

  /** (aW + bW')x, without a transpose. */
  private RowMatrix sweep(RowMatrix x, double a, double b) {
    int width = x.width();
    int[] columns = w.columns();
    double[] values = w.values();
    double[] in = x.data();
    double[] out = new double[in.length];
    for (int j = 0; j < width; j++) {
      for (int row = 0; row < w.size(); row++) {
        double own = b * in[row * width + j];
        double sum = 0;
        for (int link = w.start(row), end = w.end(row); link < end; link++) {
          int other = columns[link] * width + j;
          sum += values[link] * in[other];
          out[other] += values[link] * own;
        }
        out[row * width + j] += a * sum;
      }
    }
    return new RowMatrix(out, x.rows(), width);
  }

  /** As {@link LagOperator#weightedLinks}. */
  public double weighted(double[] s) {
    return WeightedTraces.ofLinks(w, w.transpose(), s);
  }

  /** The sum of the weights within groups, each times the value of its row. */
  public double within(int[] groups, double[] values) {
    double sum = 0;
    for (int row = 0; row < groups.length; row++) {
      for (int link = w.start(row); link < w.end(row); link++) {
        sum += groups[w.columns()[link]] == groups[row] ? values[row] * w.values()[link] : 0;
      }
    }
    return sum;
  }
}
