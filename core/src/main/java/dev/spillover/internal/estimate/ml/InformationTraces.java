package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.spectral.Resolvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * T[a][b] = tr(KₐK_b) + tr(Kₐ'K_b), where K is G for ρ and H for λ. With a W of their own for the
 * errors, ρ's K is B G B⁻¹.
 *
 * <p>T is half the inner product of K + K' for a and b. Up to 5,000 units that is summed over every
 * column. Above, tr(KₐK_b) comes from the log-determinant wherever it can, and only the small rest,
 * half the inner product of K - K', is estimated, from probes of random signs. Hubs would make that
 * estimate erratic, so their rows and columns are still summed exactly.
 */
final class InformationTraces {

  /** A fifth of the 0.1% that is promised for the standard errors. */
  static final double WANTED_ERROR = 2e-4;

  static final int MOST_PROBES = 4096;
  private static final int MOST_HUBS = 256;
  private static final double HUB_WEIGHT = 25;

  /**
   * A hub with less than this share of all units' weight cannot move the first probes past the
   * wanted error.
   */
  private static final double HUB_SHARE = 5e-4;

  private static final double PROBE_ACCURACY = 1e-5;
  private static final double EXACT_ACCURACY = 1e-8;

  /**
   * The traces, and how they were found.
   *
   * @param withLinks tr(KW) + tr(K'W) for a lone parameter, which a test of its residuals needs
   * @param error the relative standard error that the probes leave in the standard errors
   */
  record Traces(double[][] values, double withLinks, int probes, double error) {}

  private final List<SpatialParameter> parameters;
  private final boolean commuting;
  private final int units;
  private final Workers workers;

  /** The sum of z'(W - W')'Kz over the columns z since it was last taken. */
  private double skew;

  /** The parameters are ρ's and then λ's, as far as the model has them. */
  InformationTraces(List<SpatialParameter> parameters, Workers workers) {
    this.parameters = parameters;
    this.workers = workers;
    commuting =
        parameters.size() == 1 || parameters.get(0).filter().w() == parameters.get(1).filter().w();
    units = parameters.get(0).filter().w().size();
  }

  /** {@code standardErrors} maps T to the standard errors that the probes must get right. */
  Traces compute(Function<double[][], double[]> standardErrors, long seed) {
    return parameters.get(0).filter().w().facts().isSmall()
        ? exact()
        : probed(standardErrors, 0, seed);
  }

  /**
   * From just so many probes, or exactly if that is 0. The error is that of what {@code watched}
   * makes of T.
   */
  Traces byProbes(int count, Function<double[][], double[]> watched, long seed) {
    return count == 0 ? exact() : probed(watched, count, seed);
  }

  static double probesNeeded(int probes, double error) {
    return probes * Math.pow(error / WANTED_ERROR, 2);
  }

  static boolean exactIsQuicker(int units, double probes) {
    return units <= 4 * MOST_PROBES && probes > units / 4.0;
  }

  /** How much less T is with JK for each K, where J removes the mean and K1 is a multiple of 1. */
  double[][] lostWithMeans(EffectiveSample extent) {
    if (extent.lostEigenvalue() == 0) {
      return new double[parameters.size()][parameters.size()];
    }
    RowMatrix mean = RowMatrix.of(Vectors.filled(units, 1 / Math.sqrt(units)));
    return Vectors.innerProducts(
        IntStream.range(0, parameters.size())
            .mapToObj(
                a ->
                    Vectors.append(
                        timesK(a, mean, true, Resolvent.FULL_ACCURACY, workers).data(),
                        extent.lostTrace(parameters.get(a).value())))
            .toList());
  }

  private Traces exact() {
    if (parameters.size() > 1) {
      return new Traces(
          sum(
              RowMatrix.mapIdentity(
                  units,
                  workers,
                  z -> sum(products(z, (a, b) -> 1, null, EXACT_ACCURACY, workers.serial())))),
          Double.NaN,
          0,
          0);
    }
    // With tr(GG) and tr(GW) known, G' need not be solved for.
    SpatialParameter only = parameters.get(0);
    double[] sums =
        only.inner()
            .productsOfG(workers)
            .orElseGet(
                () ->
                    RowMatrix.mapIdentity(units, workers, this::productsOfColumns).stream()
                        .reduce((total, part) -> Vectors.plusScaled(total, 1, part))
                        .orElseThrow());
    return new Traces(new double[][] {{sums[0] + only.traceGg()}}, sums[1] + only.traceGw(), 0, 0);
  }

  private double[] productsOfColumns(RowMatrix z) {
    Workers alone = workers.serial();
    double[] g = timesK(0, z, false, EXACT_ACCURACY, alone).data();
    return new double[] {
      Vectors.dot(g, g),
      Vectors.dot(g, parameters.get(0).filter().w().times(z, false, alone).data())
    };
  }

  /** With so many probes, or if that is 0 with as many as the standard errors need. */
  private Traces probed(Function<double[][], double[]> standardErrors, int count, long seed) {
    DoubleBinaryOperator sign = (a, b) -> a == b || commuting ? -1 : 1;
    int[] hubs = hubs();
    List<double[][]> fixed = new ArrayList<>();
    fixed.add(fromLogDeterminants());
    for (int first = 0; first < hubs.length; first += Kernels.MAX_LANES) {
      RowMatrix z = RowMatrix.unitVectors(units, Kernels.MAX_LANES, hubs, first);
      // A hub's row mirrors its column, so the other units' entries in that column count twice.
      fixed.addAll(products(z, sign, rowWeights(hubs, 1, 2), PROBE_ACCURACY, workers));
    }
    double[] withoutHubs = hubs.length == 0 ? null : rowWeights(hubs, 0, 1);
    double[][] known = sum(fixed);
    double withLinks = 2 * parameters.get(0).traceGw() + skew;
    skew = 0;
    SplittableRandom random = new SplittableRandom(seed);
    List<double[][]> samples = new ArrayList<>();
    while (true) {
      RowMatrix z = RowMatrix.randomSigns(units, Kernels.MAX_LANES, random);
      if (withoutHubs != null) {
        z.scaleRows(withoutHubs, false, z);
      }
      samples.addAll(products(z, sign, withoutHubs, PROBE_ACCURACY, workers));
      if (samples.size() < count) {
        continue;
      }
      Traces traces = jackknife(known, samples, withLinks + skew / samples.size(), standardErrors);
      if (count > 0 || !(traces.error > WANTED_ERROR) || samples.size() >= MOST_PROBES) {
        return traces;
      }
      if (exactIsQuicker(units, probesNeeded(samples.size(), traces.error))) {
        return exact();
      }
    }
  }

  /** Twice tr(KₐK_b) where the log-determinants give it, and otherwise 0. */
  private double[][] fromLogDeterminants() {
    double[][] known = new double[parameters.size()][parameters.size()];
    for (int a = 0; a < known.length; a++) {
      known[a][a] = 2 * parameters.get(a).traceGg();
    }
    if (known.length == 2 && commuting) {
      // G - H = (ρ - λ) G H.
      SpatialParameter g = parameters.get(0);
      SpatialParameter h = parameters.get(1);
      double gap = g.value() - h.value();
      known[0][1] =
          Math.abs(gap) < 1e-3 * g.toPole()
              ? g.traceGg() + h.traceGg()
              : 2 * (g.traceG() - h.traceG()) / gap;
      known[1][0] = known[0][1];
    }
    return known;
  }

  /** For each column z: half the inner products of (Kₐ ± Kₐ')z and (K_b ± K_b')z. */
  private List<double[][]> products(
      RowMatrix z,
      DoubleBinaryOperator sign,
      double @Nullable [] rowWeights,
      double tolerance,
      Workers team) {
    int count = parameters.size();
    RowMatrix[] images = new RowMatrix[count];
    RowMatrix[] mirrored = new RowMatrix[count];
    if (count == 1) {
      Filter filter = parameters.get(0).filter();
      RowMatrix lagged = filter.w().times(z, false, team);
      RowMatrix led = filter.w().times(z, true, team);
      images[0] = filter.solve(lagged, false, tolerance, team);
      mirrored[0] = filter.solve(led, true, tolerance, team);
      skew +=
          Vectors.dot(lagged.data(), images[0].data()) - Vectors.dot(led.data(), images[0].data());
    }
    for (int a = 0; count > 1 && a < count; a++) {
      images[a] = timesK(a, z, false, tolerance, team);
      mirrored[a] = timesK(a, z, true, tolerance, team);
    }
    double[][][] byColumn = new double[z.width()][count][count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b <= a; b++) {
        RowMatrix left = images[a].plusScaled(sign.applyAsDouble(a, b), mirrored[a]);
        RowMatrix right =
            a == b ? left : images[b].plusScaled(sign.applyAsDouble(a, b), mirrored[b]);
        RowMatrix weighted =
            rowWeights == null ? right : right.scaleRows(rowWeights, false, z.zerosLike());
        double[] sums = left.columnProducts(weighted, team);
        for (int j = 0; j < sums.length; j++) {
          byColumn[j][a][b] = sums[j] / 2;
          byColumn[j][b][a] = sums[j] / 2;
        }
      }
    }
    return List.of(byColumn);
  }

  private RowMatrix timesK(
      int index, RowMatrix z, boolean transposed, double tolerance, Workers team) {
    Filter filter = parameters.get(index).filter();
    if (commuting || index == 1) {
      return filter.timesG(z, transposed, tolerance, team);
    }
    Filter b = parameters.get(1).filter();
    return transposed
        ? b.solve(
            filter.timesG(b.apply(z, true, team), true, tolerance, team), true, tolerance, team)
        : b.apply(
            filter.timesG(b.solve(z, false, tolerance, team), false, tolerance, team), false, team);
  }

  /** The units whose row and column of W are far heavier than most, heaviest first. */
  private int[] hubs() {
    double[] weight = new double[units];
    for (SpatialParameter parameter : parameters) {
      LagOperator w = parameter.filter().w();
      double[] own = Vectors.plusScaled(w.squaredSums(false), 1, w.squaredSums(true));
      Vectors.addScaled(weight, 1 / Vectors.mean(own) / parameters.size(), own);
    }
    return IntStream.range(0, units)
        .filter(unit -> weight[unit] > Math.max(HUB_WEIGHT, HUB_SHARE * units))
        .boxed()
        .sorted(Comparator.comparingDouble(unit -> -weight[unit]))
        .limit(MOST_HUBS)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private double[] rowWeights(int[] hubs, double ofHubs, double ofOthers) {
    double[] weights = Vectors.filled(units, ofOthers);
    for (int hub : hubs) {
      weights[hub] = ofHubs;
    }
    return weights;
  }

  private static Traces jackknife(
      double[][] known,
      List<double[][]> samples,
      double withLinks,
      Function<double[][], double[]> standardErrors) {
    int count = samples.size();
    double[][] total = sum(samples);
    double[][] mean = plusScaled(known, 1.0 / count, total);
    double[] best = standardErrors.apply(mean);
    double[] squares = new double[best.length];
    for (double[][] sample : samples) {
      double[] without =
          standardErrors.apply(plusScaled(known, 1.0 / (count - 1), plusScaled(total, -1, sample)));
      Arrays.setAll(squares, a -> squares[a] + Math.pow(without[a] / best[a] - 1, 2));
    }
    return new Traces(
        mean,
        withLinks,
        count,
        Math.sqrt(Arrays.stream(squares).max().orElseThrow() * (count - 1) / count));
  }

  private static double[][] sum(List<double[][]> parts) {
    return parts.stream().reduce((total, part) -> plusScaled(total, 1, part)).orElseThrow();
  }

  private static double[][] plusScaled(double[][] y, double a, double[][] x) {
    return Vectors.plusScaled(List.of(y), a, List.of(x)).toArray(new double[0][]);
  }
}
