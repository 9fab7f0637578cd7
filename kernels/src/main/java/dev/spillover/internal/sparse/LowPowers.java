package dev.spillover.internal.sparse;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Members;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.util.List;

/**
 * Σ cᵥ v'Wᵏv for k from 0 to 4, exactly, where each v is the indicator of a group of rows. W² is
 * never stored.
 */
public final class LowPowers {
  /**
   * Paths of two links, for each link, beyond which a hub or a dense W makes the higher powers too
   * dear.
   */
  private static final int MOST_PATHS = 64;

  private static final int TASKS = 4;

  private final Csr w;
  private final Csr incoming;
  private final boolean deep;

  public LowPowers(Csr w, Csr transpose) {
    this.w = w;
    incoming = transpose;
    long paths = 0;
    for (int row = 0; row < w.size(); row++) {
      paths += (long) (w.end(row) - w.start(row)) * (incoming.end(row) - incoming.start(row));
    }
    deep = paths <= (long) MOST_PATHS * w.links();
  }

  /** The highest power: 4, or 2 where W² is dense. */
  public int order() {
    return deep ? 4 : 2;
  }

  /** By power, with a weight for each group. */
  public double[] sums(Members groups, double[] weights, Workers workers) {
    int[] starts = groups.starts();
    int[] members = groups.members();
    List<double[]> parts =
        workers.map(
            TASKS,
            (task, team) -> {
              double[] sums = new double[order() + 1];
              double[] once = new double[w.size()];
              double[] twice = new double[deep ? w.size() : 0];
              int end = (int) ((task + 1L) * weights.length / TASKS);
              for (int g = (int) ((long) task * weights.length / TASKS); g < end; g++) {
                for (int at = starts[g]; at < starts[g + 1]; at++) {
                  spread(members[at], weights[g], once, twice);
                }
                for (int at = starts[g]; at < starts[g + 1]; at++) {
                  sums[0] += weights[g];
                  collect(members[at], once, twice, sums);
                }
                for (int at = starts[g]; at < starts[g + 1]; at++) {
                  clear(members[at], once, twice);
                }
              }
              return sums;
            });
    return Vectors.combine(order() + 1, parts, Vectors.filled(TASKS, 1));
  }

  /** Adds this row of W, and of W². */
  private void spread(int row, double weight, double[] once, double[] twice) {
    int[] columns = w.columns();
    double[] values = w.values();
    for (int link = w.start(row); link < w.end(row); link++) {
      int middle = columns[link];
      double first = weight * values[link];
      once[middle] += first;
      for (int next = w.start(middle), end = deep ? w.end(middle) : 0; next < end; next++) {
        twice[columns[next]] += first * values[next];
      }
    }
  }

  private void collect(int row, double[] once, double[] twice, double[] sums) {
    int[] rows = incoming.columns();
    double[] values = incoming.values();
    sums[1] += once[row];
    for (int link = incoming.start(row); link < incoming.end(row); link++) {
      int middle = rows[link];
      sums[2] += values[link] * once[middle];
      if (deep) {
        double further = 0;
        for (int next = incoming.start(middle); next < incoming.end(middle); next++) {
          further += values[next] * twice[rows[next]];
        }
        sums[3] += values[link] * twice[middle];
        sums[4] += values[link] * further;
      }
    }
  }

  private void clear(int row, double[] once, double[] twice) {
    int[] columns = w.columns();
    for (int link = w.start(row); link < w.end(row); link++) {
      int middle = columns[link];
      once[middle] = 0;
      for (int next = w.start(middle), end = deep ? w.end(middle) : 0; next < end; next++) {
        twice[columns[next]] = 0;
      }
    }
  }
}
