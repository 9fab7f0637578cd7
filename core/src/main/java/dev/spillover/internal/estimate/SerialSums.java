package dev.spillover.internal.estimate;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.pass.NearPeriods;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Presence;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.FDistribution;

/**
 * Each unit's sum of lagged products of its within residuals, and the test of serial correlation
 * that it gives. A residual is 0 where the unit has no fitted row, so only runs of rows count.
 */
final class SerialSums implements Serializable {
  private final boolean dynamic;
  private final NearPeriods<double[]> near;

  /** Σ e[t] e[t-1]; or in a dynamic model Σ Δe[t] Δe[t-2]. */
  private final double[] products;

  /**
   * For Wooldridge's test where rows are absent; else empty. By unit: Σe after its gaps, Σe and Σe²
   * before them, its rows, and its pairs.
   */
  private final double[] afterGaps;

  private final double[] beforeGaps;
  private final double[] squaresBeforeGaps;
  private final double[] rows;
  private final double[] pairs;

  SerialSums(Pass pass, boolean dynamic) {
    this.dynamic = dynamic;
    near = new NearPeriods<>(reach(dynamic));
    products = new double[pass.units()];
    int size = dynamic || pass.isBalanced() ? 0 : pass.units();
    afterGaps = new double[size];
    beforeGaps = new double[size];
    squaresBeforeGaps = new double[size];
    rows = new double[size];
    pairs = new double[size];
  }

  private static int reach(boolean dynamic) {
    return dynamic ? 3 : 1;
  }

  static boolean applies(Problem problem) {
    return problem.spec().effects().ofUnits()
        && problem.raw().periods() >= Math.max(3, reach(problem.form().dynamic()) + 1);
  }

  /** For a residual of each unit. */
  void add(int period, double[] e, Pass pass) {
    near.add(period, e, visitor(pass));
    if (rows.length > 0) {
      addGaps(period, e, pass);
    }
  }

  private void addGaps(int period, double[] e, Pass pass) {
    BitSet before = fitted(pass, Math.max(0, period - 1));
    BitSet after = fitted(pass, Math.min(pass.periods() - 1, period + 1));
    for (int unit : pass.unitsIn(period).fitted()) {
      rows[unit]++;
      if (!before.get(unit)) {
        afterGaps[unit] += e[unit];
      } else if (period > 0) {
        pairs[unit]++;
      }
      if (!after.get(unit)) {
        beforeGaps[unit] += e[unit];
        squaresBeforeGaps[unit] += e[unit] * e[unit];
      }
    }
  }

  private static BitSet fitted(Pass pass, int period) {
    return pass.unitsIn(period).presence().fitted();
  }

  void append(SerialSums later, Pass pass) {
    Vectors.addScaled(products, 1, later.products);
    Vectors.addScaled(afterGaps, 1, later.afterGaps);
    Vectors.addScaled(beforeGaps, 1, later.beforeGaps);
    Vectors.addScaled(squaresBeforeGaps, 1, later.squaresBeforeGaps);
    Vectors.addScaled(rows, 1, later.rows);
    Vectors.addScaled(pairs, 1, later.pairs);
    near.append(later.near, visitor(pass));
  }

  private NearPeriods.Visitor<double[]> visitor(Pass pass) {
    return (period, lag, later, earlier) -> {
      // Δe[t] Δe[t-2] = e[t] e[t-2] - e[t] e[t-3] - e[t-1] e[t-2] + e[t-1] e[t-3].
      int asLast = lag == 1 || period < 3 ? 0 : lag == 2 ? 1 : -1;
      int asPrevious =
          lag == 3 || period < 2 || period == pass.periods() - 1 ? 0 : lag == 2 ? 1 : -1;
      if (!dynamic || pass.isBalanced()) {
        int weight = dynamic ? asLast + asPrevious : 1;
        for (int unit = 0; unit < products.length; unit++) {
          products[unit] += weight * later[unit] * earlier[unit];
        }
      } else {
        addInRuns(pass, period, asLast, later, earlier);
        addInRuns(pass, period + 1, asPrevious, later, earlier);
      }
    };
  }

  /** For the units that have this period and the three before. */
  private void addInRuns(Pass pass, int last, int weight, double[] later, double[] earlier) {
    if (weight == 0) {
      return;
    }
    BitSet units =
        IntStream.rangeClosed(last - 3, last)
            .mapToObj(t -> fitted(pass, t))
            .reduce(Presence::both)
            .orElseThrow();
    for (int unit = units.nextSetBit(0); unit >= 0; unit = units.nextSetBit(unit + 1)) {
      products[unit] += weight * later[unit] * earlier[unit];
    }
  }

  /**
   * From each unit's sum of squares too. Nothing if one unit or none varies. Each dimension that
   * absorbed effects take, or that is otherwise lost, may shift the sum by σ² times the norm of its
   * form. So much is taken off.
   */
  Optional<TestResult> test(Problem problem, double[] squares, double lost) {
    double dimensions = lost + problem.absorbedRank();
    double slack =
        dimensions
            * (dynamic ? 4 : 1.5)
            * Vectors.sum(squares)
            / problem.effects().freeObservations();
    return Optional.of(
            dynamic ? arellanoBond(slack) : wooldridge(problem.raw().periods(), squares, slack))
        .filter(test -> Double.isFinite(test.statistic()));
  }

  private static double squaredRatio(double[] terms, double slack, double[] spread) {
    return Arrays.stream(terms).filter(term -> term != 0).limit(2).count() < 2
        ? Double.NaN
        : Math.pow(Math.max(0, Math.abs(Vectors.sum(terms)) - slack) / Vectors.norm(spread), 2);
  }

  /**
   * It leaves out the terms for the estimated coefficients, which shrink as (1 - τ)² and mostly
   * cancel.
   */
  private TestResult arellanoBond(double slack) {
    return TestStatistic.chiSquare(
        Rejections.SERIAL_CORRELATION,
        "No serial correlation (Arellano-Bond)",
        squaredRatio(products, slack, products),
        1);
  }

  /**
   * The regression of z = e[t] + e[t-1]/(T - 1) on x = e[t-1], clustered by unit, where T counts
   * the unit's own rows. A unit's residuals sum to zero, so the ends of its runs give its sums of x
   * and z.
   */
  private TestResult wooldridge(int periods, double[] squares, double slack) {
    int n = products.length;
    boolean gaps = rows.length > 0;
    double[] count = gaps ? new double[n] : Vectors.filled(n, periods - 1);
    double[] x = new double[n];
    double[] z = new double[n];
    double[] xx = new double[n];
    double[] xz = new double[n];
    for (int i = 0; i < n; i++) {
      double others = (gaps ? rows[i] : periods) - 1;
      // With two rows z is 0, whatever the errors.
      if (gaps && (others < 2 || pairs[i] == 0)) {
        continue;
      }
      double last = near.last()[i];
      count[i] = gaps ? pairs[i] : count[i];
      x[i] = -last - (gaps ? beforeGaps[i] : 0);
      z[i] = -near.first()[i] - (gaps ? afterGaps[i] : 0) + 1 / others * x[i];
      xx[i] = squares[i] - last * last - (gaps ? squaresBeforeGaps[i] : 0);
      xz[i] = products[i] + xx[i] / others;
    }
    double all = Vectors.sum(count);
    double meanX = Vectors.sum(x) / all;
    double meanZ = Vectors.sum(z) / all;
    for (int i = 0; i < n; i++) {
      xx[i] = xx[i] - 2 * meanX * x[i] + count[i] * meanX * meanX;
      xz[i] = xz[i] - meanX * z[i] - meanZ * x[i] + count[i] * meanX * meanZ;
    }
    // Gaps may leave few units with pairs, and then only the variance at a slope of 0 keeps the
    // size.
    double slope = gaps ? 0 : Vectors.sum(xz) / Vectors.sum(xx);
    double f = squaredRatio(xz, slack, Vectors.plusScaled(xz, -slope, xx));
    return new TestStatistic(
        Rejections.SERIAL_CORRELATION,
        "No serial correlation (Wooldridge)",
        f,
        OptionalInt.of(1),
        all > 2 && Double.isFinite(f)
            ? FDistribution.of(1, all - 2).survivalProbability(f)
            : Double.NaN);
  }
}
