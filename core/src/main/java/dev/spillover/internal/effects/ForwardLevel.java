package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An instrument for forward deviations over each unit's own rows, taken back to those rows: F'q,
 * where q is a past level, centred over the rows that are not a unit's last. Its products with
 * demeaned columns are those of q with their deviations, so nothing else needs to be deviated.
 *
 * <p>It runs on a sum over the earlier periods, so whatever reads it in one period must in each.
 */
final class ForwardLevel implements DescribedColumn {
  private final SeriesColumn level;
  private final Pass pass;

  /** By block and unit, as it starts: how many rows are still to come, and the running sum. */
  private final int[][] remaining;

  private final double[][] before;

  private ForwardLevel(SeriesColumn level, Pass pass, int[][] remaining, double[][] before) {
    this.level = level;
    this.pass = pass;
    this.remaining = remaining;
    this.before = before;
  }

  /** One for each of these columns, after one pass for their sums. */
  static List<ForwardLevel> of(List<SeriesColumn> levels, Pass pass, Workers workers) {
    int[][] remaining = remaining(pass);
    double[][] zeros = new double[remaining.length][];
    Arrays.fill(zeros, new double[pass.units()]);
    List<ForwardLevel> fromZero =
        levels.stream().map(level -> new ForwardLevel(level, pass, remaining, zeros)).toList();
    List<List<double[]>> sums =
        pass.run(
            block -> {
              List<Walk> walks =
                  fromZero.stream().map(each -> each.new Walk(block.index())).toList();
              block.forEach(period -> walks.forEach(walk -> walk.in(period)));
              return walks.stream().map(walk -> walk.sum).toList();
            },
            workers);
    List<ForwardLevel> found = new ArrayList<>();
    for (int j = 0; j < levels.size(); j++) {
      double[][] before = zeros.clone();
      for (int block = 1; block < before.length; block++) {
        before[block] = Vectors.plusScaled(before[block - 1], 1, sums.get(block - 1).get(j));
      }
      found.add(new ForwardLevel(levels.get(j), pass, remaining, before));
    }
    return found;
  }

  private static int[][] remaining(Pass pass) {
    int[][] remaining = new int[pass.blocks()][];
    int[] counts = new int[pass.units()];
    for (int block = remaining.length - 1; block >= 0; block--) {
      for (int t = pass.start(block); t < pass.start(block + 1); t++) {
        for (int unit : pass.unitsIn(t).fitted()) {
          counts[unit]++;
        }
      }
      remaining[block] = counts.clone();
    }
    return remaining;
  }

  @Override
  public Entries in(Source period) {
    return new Strided(period.carried(this, Walk::new).in(period), 0, 1, 0);
  }

  @Override
  public DescribedColumn centred() {
    return this;
  }

  private final class Walk {
    private final int[] later;
    private final double[] sum;
    private int index = -1;
    private double[] values = {};

    Walk(int block) {
      later = remaining[block].clone();
      sum = before[block].clone();
    }

    double[] in(Source period) {
      if (period.index() != index) {
        index = period.index();
        step(period.read(level), pass.unitsIn(index).fitted());
      }
      return values;
    }

    private void step(Strided q, int[] units) {
      double total = 0;
      int count = 0;
      for (int row = 0; row < units.length; row++) {
        if (--later[units[row]] > 0) {
          total += q.get(row);
          count++;
        }
      }
      values = new double[units.length];
      for (int row = 0; row < units.length; row++) {
        int unit = units[row];
        double own =
            later[unit] == 0
                ? 0
                : Math.sqrt(later[unit] / (later[unit] + 1.0)) * (q.get(row) - total / count);
        values[row] = own - sum[unit];
        sum[unit] += own / Math.max(1, later[unit]);
      }
    }
  }
}
