package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.arrays.Members;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.logdet.SeriesCurve;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.simd.Simd;
import dev.spillover.internal.sparse.LowPowers;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * tr(PG) at every ρ, from the traces of P times the polynomials of an {@link Ellipse}, which random
 * signs estimate. One plain probe would move ρ by a whole standard error. So the first few traces
 * are exact for P₁, which projects off the largest set of effects, and only the rest is probed.
 */
final class ProbedSeries {
  private static final double PROJECTION_ACCURACY = 1e-6;

  private final SpatialOperator w;
  private final Ellipse ellipse;
  private final Projector p;
  private final Projector largest;
  private final long rank;
  private final long seed;
  private final double[] exact;

  /** By probe, and then by order. */
  private final List<double[]> samples = new ArrayList<>();

  /** {@code inPeriods} says that no level of the largest set has two rows in one period. */
  ProbedSeries(
      Dependence parameter, Projector p, long rank, boolean inPeriods, long seed, Workers workers) {
    w = parameter.w().facts();
    ellipse = parameter.ellipse();
    this.p = p;
    largest = p.ofLargestSet();
    this.rank = rank;
    this.seed = seed;
    exact = ellipse.fromPowers(lowPowers(inPeriods, workers));
  }

  /** tr(P₁Wᵏ). */
  private double[] lowPowers(boolean inPeriods, Workers workers) {
    LowPowers powers = w.lowPowers();
    int[] fitted = p.fitted();
    Members each = Members.alone(fitted);
    double[] ones = Vectors.filled(fitted.length, 1);
    if (p.levels().sets() == 0) {
      return powers.sums(each, ones, workers);
    }
    double[] shares = Arrays.stream(largest.levels().sizes()).map(size -> -1 / size).toArray();
    if (inPeriods) {
      Vectors.addScaled(
          ones, 1, Vectors.gather(largest.dummies(RowMatrix.of(shares)).data(), fitted));
      return powers.sums(each, ones, workers);
    }

    return Vectors.plusScaled(
        powers.sums(each, ones, workers),
        1,
        powers.sums(largest.rowsOfLargestSet(), shares, workers));
  }

  int probes() {
    return samples.size();
  }

  int order() {
    return samples.isEmpty() ? 0 : samples.get(0).length - 1;
  }

  /** To at least this order, and so many blocks of probes. */
  void extend(int order, int blocks, Workers workers) {
    int wanted = Math.max(order, order());
    if (wanted > order()) {
      samples.clear();
    }
    int done = probes() / Kernels.MAX_LANES;
    Simd.expect((long) w.links() * Kernels.MAX_LANES * wanted * Math.max(0, blocks - done));
    Blocks.map(
            Math.max(0, blocks - done),
            w.size(),
            (block, team) -> probe(done + block, wanted, team),
            workers)
        .forEach(samples::addAll);
  }

  private List<double[]> probe(int block, int order, Workers workers) {
    RowMatrix current = p.probes(seed, block);
    RowMatrix projected = p.project(current, PROJECTION_ACCURACY, workers);
    RowMatrix beyond =
        largest == p ? null : projected.plusScaled(-1, largest.project(current, 0, workers));
    // The recurrence writes over z.
    projected =
        p.levels().sets() > 0
            ? projected
            : new RowMatrix(current.data().clone(), current.rows(), current.width());
    RowMatrix before = current.zerosLike();
    List<double[]> byOrder = new ArrayList<>(List.of(new double[current.width()]));
    for (int k = 1; k <= order; k++) {
      w.nextPolynomial(ellipse, k, current, before, workers);
      RowMatrix next = before;
      before = current;
      current = next;
      if (k >= exact.length) {
        byOrder.add(current.columnProducts(projected, workers));
      } else {
        double[] known = Vectors.filled(current.width(), exact[k]);
        byOrder.add(
            beyond == null
                ? known
                : Vectors.plusScaled(known, 1, current.columnProducts(beyond, workers)));
      }
    }
    return Vectors.transpose(byOrder);
  }

  /** Its slope is -tr(PG). */
  SeriesCurve curve() {
    return new SeriesCurve(
        ellipse,
        (double) rank,
        Vectors.combine(order() + 1, samples, Vectors.filled(probes(), 1.0 / probes())));
  }

  /** tr(PG), by each probe. */
  double[] traces(double rho) {
    return samples.stream()
        .mapToDouble(own -> -new SeriesCurve(ellipse, (double) rank, own).slope(rho))
        .toArray();
  }

  /** The order at which the terms left out move ρ by under a hundredth of its standard error. */
  int orderFor(double rho) {
    double t = Math.abs(ellipse.ratio(rho));
    return (int) Math.ceil(Math.log(0.005 * (1 - t) / Math.sqrt((double) rank)) / Math.log(t));
  }
}
