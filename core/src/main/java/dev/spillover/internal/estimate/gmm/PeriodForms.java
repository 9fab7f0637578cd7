package dev.spillover.internal.estimate.gmm;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sparse.SquaredWeights;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * One period's matrices A. Each is M without its diagonal, among the paired rows, plus diag(u).
 *
 * <p>Without period effects u is 0. With them, u makes the rows of Sᵢⱼ - uᵢ - uⱼ sum to zero off
 * the diagonal, for S = M + M'. Residuals sum to zero, so e'Ae is then the sum of (Sᵢⱼ - uᵢ - uⱼ)
 * eᵢeⱼ over the pairs, which neither the period's effect nor any error's square enters.
 */
final class PeriodForms {
  /** What centring leaves below this share is rounding, as where all units are neighbours. */
  private static final double ROUNDING = 1e-10;

  private final PairedRows rows;
  private final Workers workers;
  private List<LagOperator> weights = List.of();

  /** By moment: the diagonal of M, and u. */
  private final double[][] diagonals;

  private final double[][] margins;

  /** 1 for each unit that has a paired row. */
  private double[] paired = {};

  private int size;

  PeriodForms(PairedRows rows, Workers workers) {
    this.rows = rows;
    this.workers = workers;
    diagonals = new double[rows.moments()][rows.pass().units()];
    margins = new double[rows.moments()][rows.pass().units()];
  }

  void moveTo(int period) {
    if (!weights.equals(rows.weights(period))) {
      weights = rows.weights(period);
      for (int a = 0; a < weights.size(); a++) {
        diagonals[2 * a + 1] = weights.get(a).diagonalOfSquare();
      }
    }
    BitSet units = rows.byPeriod().get(period);
    size = units.cardinality();
    paired = new double[rows.pass().units()];
    units.stream().forEach(unit -> paired[unit] = 1);
    if (rows.centred()) {
      double[][] sums = symmetricTimes(paired);
      for (int a = 0; a < sums.length; a++) {
        double common = Vectors.dot(sums[a], paired) / (2 * (size - 1));
        margins[a] = Vectors.product(paired, Vectors.plusScaled(sums[a], -common, paired));
        Vectors.scale(margins[a], 1.0 / (size - 2));
      }
    }
  }

  /** For each moment, S without its diagonal times x. */
  private double[][] symmetricTimes(double[] x) {
    double[][] products = new double[diagonals.length][];
    double[] along = x;
    double[] against = x;
    for (int a = 0; a < products.length; a++) {
      along = weights.get(a / 2).times(a % 2 == 0 ? x : along, false, workers);
      against = weights.get(a / 2).times(a % 2 == 0 ? x : against, true, workers);
      products[a] = Vectors.plusScaled(along, 1, against);
      Vectors.addScaled(products[a], -2, Vectors.product(diagonals[a], x));
    }
    return products;
  }

  /** Each A times columns that have a row for each unit. Those of unpaired rows are set to zero. */
  List<RowMatrix> times(RowMatrix x) {
    x.scaleRows(paired, false, x);
    List<RowMatrix> products = new ArrayList<>();
    for (int a = 0; a < diagonals.length; a++) {
      products.add(weights.get(a / 2).times(a % 2 == 0 ? x : products.get(a - 1), false, workers));
    }
    for (int a = 0; a < diagonals.length; a++) {
      double[] out = products.get(a).data();
      for (int unit = 0, at = 0; unit < paired.length; unit++) {
        double own = margins[a][unit] - diagonals[a][unit];
        for (int end = at + x.width(); at < end; at++) {
          out[at] = paired[unit] * out[at] + own * x.data()[at];
        }
      }
    }
    return products;
  }

  /**
   * The covariances of the moments, as the sum of (Sᵢⱼ - uᵢ - uⱼ)² sᵢsⱼ over the pairs.
   *
   * @param variances s, by unit
   * @param squares of this period's weights
   */
  double[][] covariances(double[] variances, SquaredWeights squares) {
    double[] s = Vectors.product(variances, paired);
    double[][] lags = rows.centred() ? symmetricTimes(s) : new double[0][];
    double[][] sums = new double[margins.length][margins.length];
    for (int a = 0; a < sums.length; a++) {
      for (int b = 0; b <= a; b++) {
        double plain = squares.forms(a, b, RowMatrix.of(s), workers)[0];
        double sum = rows.centred() ? plain + centring(a, b, s, lags) : plain;
        sums[a][b] = Math.abs(sum) > ROUNDING * Math.abs(plain) ? sum : 0;
        sums[b][a] = sums[a][b];
      }
    }
    return sums;
  }

  private double centring(int a, int b, double[] s, double[][] lags) {
    double[] first = Vectors.product(margins[a], s);
    double[] second = Vectors.product(margins[b], s);
    return Vectors.dot(first, margins[b]) * Vectors.sum(s)
        + Vectors.sum(first) * Vectors.sum(second)
        - 2 * Vectors.dot(first, second)
        - Vectors.dot(first, lags[b])
        - Vectors.dot(second, lags[a]);
  }

  /** What takes a squared residual up to its size before the period's mean was removed. */
  double squaresLost() {
    return rows.centred() ? size / (size - 1.0) : 1;
  }
}
