package dev.spillover.internal.panel;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.RowAccumulator;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.gmm.GmmProblem.Variance;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.SparseProducts;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Adds up Ω under variances that differ by unit and by period, for a group of residuals. Forward
 * deviations mix the periods, so this works on residuals and instruments taken back to the
 * original.
 */
final class RobustSums {
  private final PanelData data;
  private final List<PanelEquation.Residual> group;
  private final RowAccumulator scaledInstruments;

  /** For each pair of residuals: each unit's sum of s, and the sum over periods of s'Hs. */
  private final Panel totals;

  private final double[][][] forms;

  RobustSums(PanelData data, List<PanelEquation.Residual> group) {
    this.data = data;
    this.group = group;
    scaledInstruments = new RowAccumulator(true, data.pass.periods);
    totals = Panel.zeros(data.pass.units, group.size() * group.size());
    forms = new double[data.momentCount()][data.momentCount()][totals.width()];
  }

  void add(Period period) {
    List<double[]> e = group.stream().map(period::values).toList();
    TallMatrix q = period.matrix(data.instruments);
    scaledInstruments.add(
        new TallMatrix(
            q.rows(),
            q.columns() * e.size(),
            (first, count, block, width) -> {
              q.copyRows(first, count, block, width);
              for (int row = 0; row < count; row++) {
                for (int i = e.size() - 1; i >= 0; i--) {
                  double scale = e.get(i)[first + row];
                  for (int j = 0; j < q.columns(); j++) {
                    block[row * width + i * q.columns() + j] = scale * block[row * width + j];
                  }
                }
              }
            }),
        period.workers);
    Panel s = totals.zerosLike();
    for (int pair = 0; pair < s.width(); pair++) {
      double[] product = Vectors.product(e.get(pair / e.size()), e.get(pair % e.size()));
      for (int unit = 0; unit < product.length; unit++) {
        s.data()[unit * s.width() + pair] = product[unit];
      }
    }
    Vectors.addScaled(totals.data(), 1, s.data());
    addForms(s, data.pass.unitEffects ? 1 - 2.0 / data.pass.periods : 1, period.workers);
  }

  private void addForms(Panel s, double weight, Workers workers) {
    QuadraticMoments moments = data.moments;
    for (int a = 0; moments != null && a < forms.length; a++) {
      for (int b = 0; b <= a; b++) {
        Vectors.addScaled(
            forms[a][b],
            weight,
            SparseProducts.multiply(moments.squares.product(a, b), s, workers)
                .columnProducts(s, workers));
      }
    }
  }

  /** Call this once, after the last period. */
  Variance[][] variances(Workers workers) {
    if (data.pass.unitEffects) {
      addForms(totals, Math.pow(data.pass.periods, -2), workers);
    }
    double inflation = (double) data.pass.periods / data.freePeriods;
    List<double[]> columns = scaledInstruments.triangle().orElseThrow();
    int count = data.instruments.size();
    List<double[]> rotation = data.basis.inverseTriangle();
    List<List<double[]>> scores =
        IntStream.range(0, group.size())
            .mapToObj(
                i ->
                    rotation.stream()
                        .map(
                            direction ->
                                Vectors.combine(
                                    columns.size(),
                                    columns.subList(i * count, (i + 1) * count),
                                    direction))
                        .toList())
            .toList();
    Variance[][] blocks = new Variance[group.size()][group.size()];
    for (int pair = 0; pair < totals.width(); pair++) {
      List<double[]> right = scores.get(pair % group.size());
      double[][] linear =
          scores.get(pair / group.size()).stream()
              .map(left -> Vectors.dots(right, left))
              .toArray(double[][]::new);
      Stream.of(linear).forEach(row -> Vectors.scale(row, inflation));
      double[][] quadratic = new double[forms.length][forms.length];
      for (int a = 0; a < forms.length; a++) {
        for (int b = 0; b < forms.length; b++) {
          quadratic[a][b] = inflation * inflation * forms[Math.max(a, b)][Math.min(a, b)][pair];
        }
      }
      blocks[pair / group.size()][pair % group.size()] = new Variance(quadratic, linear);
    }
    return blocks;
  }
}
