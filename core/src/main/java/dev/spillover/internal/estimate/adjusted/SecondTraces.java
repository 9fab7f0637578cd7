package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.simd.Kernels;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The traces of the information. With K for PḠ, and for PH or PHP, they are tr(KₐK_b) and
 * tr(Kₐ'K_b); and for the score's slope tr(PG²), where G is squared before it is cut to the fitted
 * rows.
 *
 * <p>Each is a sum of products of Ḡz and Ḡ'z. Random z = P times signs estimate it. For the exact
 * value, z runs over the fitted rows, those of all periods at once, and then over the effects'
 * directions, whose part is taken off.
 */
final class SecondTraces {
  /** Rows times probes that bring the standard errors within about a thousandth. */
  private static final double ENOUGH = 4e6;

  private static final int MOST_BLOCKS = 64;
  private static final double ACCURACY = 1e-4;

  /** 0 if they are exact. */
  final int probes;

  private final Spreads point;
  private final int count;

  /** Whether λ's K is PHP, as it is where all rows are fitted. */
  private final boolean bothSides;

  private final boolean withLinks;

  /**
   * By a and b, tr(KₐK_b) + tr(Kₐ'K_b); then tr(PG²) - tr(PGPG) for the first parameter; and last,
   * those of {@link #withLinks}.
   */
  private final double[] sums;

  SecondTraces(ScoreColumns data, Spreads point, Projector p, Workers workers) {
    this.point = point;
    count = point.count();
    bothSides = data.fitsAllRows() && data.problem.form().hasError();
    withLinks = ScoreTests.testsSpatialErrors(data);
    if (ScoreSolver.isExact(data)) {
      probes = 0;
      Projector rows = p.withoutEffects();
      int[] firsts = data.problem.raw().firstObservations();
      int longest =
          IntStream.range(1, firsts.length).map(t -> firsts[t] - firsts[t - 1]).max().orElseThrow();
      sums =
          total(
              workers.map(
                  Workers.blocks(longest, EffectBasis.WIDTH),
                  (block, team) ->
                      products(
                          inAllPeriods(p, firsts, block * EffectBasis.WIDTH), rows, false, team)),
              1);
      Vectors.addScaled(
          sums,
          -1,
          EffectBasis.sum(
              p, sums.length, (basis, team) -> products(basis, p, true, team), workers));
    } else {
      int blocks =
          (int) Math.min(MOST_BLOCKS, Math.ceil(ENOUGH / Kernels.MAX_LANES / data.observations));
      probes = blocks * Kernels.MAX_LANES;
      long seed = ~data.problem.spec().execution().seed();
      sums =
          total(
              Blocks.map(
                  blocks,
                  p.size(),
                  (block, team) ->
                      products(p.project(p.probes(seed, block), ACCURACY, team), p, false, team),
                  workers),
              1.0 / probes);
    }
  }

  private double[] total(List<double[]> parts, double weight) {
    return Vectors.combine(count * count + 3, parts, Vectors.filled(parts.size(), weight));
  }

  /**
   * Column j has a 1 at the fitted row {@code first + j} of each period, since G does not join
   * periods.
   */
  private static RowMatrix inAllPeriods(Projector p, int[] firsts, int first) {
    RowMatrix z = RowMatrix.zeros(p.size(), EffectBasis.WIDTH);
    for (int t = 0; t + 1 < firsts.length; t++) {
      for (int j = 0; j < z.width() && firsts[t] + first + j < firsts[t + 1]; j++) {
        z.data()[p.fitted()[firsts[t] + first + j] * z.width() + j] = 1;
      }
    }
    return z;
  }

  /**
   * {@code removed} says that z is among the effects' directions, which count on either side of Ḡ.
   */
  private double[] products(RowMatrix z, Projector p, boolean removed, Workers workers) {
    double[] found = new double[count * count + 3];
    List<double[]> left = new ArrayList<>();
    List<double[]> right = new ArrayList<>();
    List<double[]> projected = new ArrayList<>();
    for (int a = 0; a < count; a++) {
      RowMatrix forward = point.times(a, z, false, ACCURACY, workers);
      RowMatrix back = point.times(a, z, true, ACCURACY, workers);
      found[count * count] += a == 0 ? Vectors.dot(back.data(), forward.data()) : 0;
      left.add(p.onFitted(back).data());
      right.add(forward.data());
      projected.add(p.project(forward, probes == 0 ? 1e-8 : ACCURACY, workers).data());
    }
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        double inTurn =
            Vectors.dot(left.get(a), projected.get(b))
                + (removed ? Vectors.dot(left.get(b), right.get(a)) : 0);
        boolean inside = bothSides && Math.max(a, b) == count - 1;
        double facing =
            (inside ? Vectors.dot(right.get(a), projected.get(b)) : 0)
                + (!inside || removed ? Vectors.dot(left.get(a), left.get(b)) : 0);
        found[a * count + b] = inTurn + facing;
        found[count * count] -= a + b == 0 ? inTurn : 0;
      }
    }
    if (withLinks) {
      LagOperator w = point.parameters.get(0).w();
      RowMatrix both = w.times(z, false, workers);
      Vectors.addScaled(both.data(), 1, w.times(z, true, workers).data());
      both = p.onFitted(both);
      double[] rest = p.project(both, probes == 0 ? 1e-8 : ACCURACY, workers).data();
      found[count * count + 1] =
          (Vectors.dot(both.data(), rest) + (removed ? Vectors.dot(both.data(), both.data()) : 0))
              / 2;
      found[count * count + 2] =
          Vectors.dot(both.data(), projected.get(0))
              + (removed ? Vectors.dot(both.data(), left.get(0)) : 0);
    }
    return found;
  }

  /** tr(KₐK_b) + tr(Kₐ'K_b). */
  double of(int a, int b) {
    return (sums[a * count + b] + sums[b * count + a]) / 2;
  }

  /** How much steeper the score is than its variance, where some rows are not fitted. */
  double excessSlope() {
    return sums[count * count];
  }

  /** What the test for spatial errors needs, if the model has it. */
  ScoreTests.OfRho withLinks(double reach) {
    return new ScoreTests.OfRho(sums[count * count + 1], sums[count * count + 2], reach);
  }
}
