package dev.spillover.internal.logdet;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.simd.Simd;
import dev.spillover.internal.sparse.SparseProducts;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * The series n log α - Σ tᵏ tr Fₖ / k of an {@link Ellipse}. The first two traces are exact; the
 * others are means of z'Fₖz over probes z of random signs.
 */
final class TraceSeries implements LogDetCurve {
  private static final int WIDTH = Kernels.MAX_LANES;

  /** A trace's relative error falls with the root of units times probes. */
  private static final int UNITS_TIMES_PROBES = 800_000;

  private static final int MOST_PROBES = 64;

  private final Ellipse ellipse;
  private final int units;

  /** By order, then by probe. */
  private final double[][] samples;

  private final double[] traces;
  private final SeriesCurve curve;

  /** The largest |Fₖ z|² / n met. It stays small only if the ellipse holds the eigenvalues. */
  private double growth;

  /** The usual number of probes for so many units, where the effort multiplies it. */
  static int probesFor(int units, int effort) {
    return Math.min(
        effort * MOST_PROBES,
        RowMatrix.paddedWidth(Workers.blocks(effort * UNITS_TIMES_PROBES, units)));
  }

  /** The order is even, and the probes fill whole vectors. */
  TraceSeries(
      SpatialOperator w, Ellipse ellipse, int order, int probes, long seed, Workers workers) {
    this.ellipse = ellipse;
    units = w.size();
    samples = new double[order + 1][probes];
    Simd.expect((long) w.matrix().links() * probes * order);
    SplittableRandom random = new SplittableRandom(seed);
    RowMatrix[] iterates = {RowMatrix.zeros(units, WIDTH), RowMatrix.zeros(units, WIDTH)};
    // Under symmetry the probes are not needed again, so the recurrence may write over them.
    RowMatrix z = w.symmetricForm().isPresent() ? iterates[0] : RowMatrix.zeros(units, WIDTH);
    for (int first = 0; first < probes; first += WIDTH) {
      probe(w, z.fillWithSigns(random), iterates, first, workers);
    }
    double centre = ellipse.centre();
    double squares = w.traceOfSquare() + units * centre * centre;
    Arrays.fill(samples[1], -units * centre / ellipse.scale());
    Arrays.fill(
        samples[2], squares / (ellipse.scale() * ellipse.scale()) - 2 * ellipse.q() * units);
    traces = Arrays.stream(samples).mapToDouble(Vectors::mean).toArray();
    curve = new SeriesCurve(ellipse, units, traces);
  }

  private void probe(
      SpatialOperator w, RowMatrix z, RowMatrix[] iterates, int first, Workers workers) {
    // Under symmetry, Fⱼ Fₖ = Fⱼ₊ₖ + qʲ Fₖ₋ⱼ gives two traces for each product.
    boolean doubling = w.symmetricForm().isPresent();
    Csr matrix = w.forEigenvalues();
    RowMatrix current = iterates[0];
    RowMatrix before = iterates[1];
    System.arraycopy(z.data(), 0, current.data(), 0, z.data().length);
    Arrays.fill(before.data(), 0);
    double[] firstTrace = {};
    for (int k = 1; k <= (doubling ? order() / 2 : order()); k++) {
      SparseProducts.recur(matrix, ellipse.stepTo(k), current, before, current, workers);
      RowMatrix next = before;
      before = current;
      current = next;
      if (doubling) {
        double power = Math.pow(ellipse.q(), k - 1);
        double[] mixed = current.columnProducts(before, workers);
        double[] squares = current.columnProducts(current, workers);
        firstTrace = k == 1 ? mixed : firstTrace;
        for (int j = 0; j < WIDTH; j++) {
          samples[2 * k - 1][first + j] = mixed[j] - power * firstTrace[j];
          samples[2 * k][first + j] = squares[j] - 2 * power * ellipse.q() * units;
        }
      } else {
        System.arraycopy(current.columnProducts(z, workers), 0, samples[k], first, WIDTH);
      }
    }
    growth = Math.max(growth, Vectors.mean(current.columnProducts(current, workers)) / units);
  }

  Ellipse ellipse() {
    return ellipse;
  }

  int order() {
    return samples.length - 1;
  }

  int probes() {
    return samples[0].length;
  }

  double growth() {
    return growth;
  }

  @Override
  public double value(double rho) {
    return curve.value(rho);
  }

  @Override
  public double slope(double rho) {
    return curve.slope(rho);
  }

  @Override
  public double curvature(double rho) {
    return curve.curvature(rho);
  }

  /** The value's standard error over the probes, plus an estimate of the terms left out. */
  double error(double rho) {
    double t = ellipse.ratio(rho);
    double squares = 0;
    for (int j = 0; j < probes(); j++) {
      int probe = j;
      squares += Math.pow(sum(t, k -> (samples[k][probe] - traces[k]) / k), 2);
    }
    double last = Math.max(Math.abs(traces[order()]), Math.abs(traces[order() - 1]));
    double tail = last * Math.pow(Math.abs(t), order() + 1) / (order() * (1 - Math.abs(t)));
    return Math.sqrt(squares / (probes() * (probes() - 1.0))) + tail;
  }

  /** Two standard deviations of the slope over the probes. */
  double slopeNoise(double rho) {
    double[] slopes =
        Vectors.transpose(List.of(samples)).stream()
            .mapToDouble(own -> new SeriesCurve(ellipse, units, own).slope(rho))
            .toArray();
    Vectors.centre(slopes);
    return 2 * Vectors.norm(slopes) / Math.sqrt(probes() * (probes() - 1.0));
  }

  /**
   * What the terms left out would add to the slope, if their traces stayed as large as the last
   * ones.
   */
  double slopeTail(double rho) {
    double t = Math.abs(ellipse.ratio(rho));
    double last = Math.max(Math.abs(traces[order()]), Math.abs(traces[order() - 1]));
    return last * Math.pow(t, order()) / (1 - t) * Math.abs(ellipse.ratioSlope(rho));
  }

  /** The sum of coefficient(k) tᵏ from k = 1 to the order. */
  private double sum(double t, IntToDoubleFunction coefficient) {
    double sum = 0;
    for (int k = order(); k >= 1; k--) {
      sum = (sum + coefficient.applyAsDouble(k)) * t;
    }
    return sum;
  }
}
