package dev.spillover;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.sample.Presence;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Seeded panels with absent rows, solved by plain iteration. The unit effects are large, and alike
 * among neighbours. The model is y = Σ ρₐWₐy + τ y[t-1] + ηW₁y[t-1] + βx + k₁v + effects + e. If k₁
 * is not 0, v has an equation like it, with z and -k₁y.
 */
final class UnevenDraws {
  /** The standard deviation of an error. */
  interface Spread {
    double at(int unit, int period);
  }

  final int n;
  final int periods;
  double[] rho = {0.3};
  double tau = 0.3;
  double eta = 0.1;
  double beta = 1;
  double cross;
  double share = 0.1;

  /** The standard deviation of the draws that pass through (I - 0.8W)⁻¹ to be the unit effects. */
  double effectSize = 1;

  Absence absence = Absence.GONE;
  Effects effects = Effects.BOTH;
  Spread spread = (unit, period) -> 1;
  boolean skewed;

  /** Each W's cycle through the periods. */
  private final List<List<Weights>> cycles;

  private final IdentityHashMap<Weights, int[][]> neighbours = new IdentityHashMap<>();

  /** The weights are row-normalised, with equal links in each row. Period 0 is drawn too. */
  UnevenDraws(int periods, List<List<Weights>> cycles) {
    this.periods = periods;
    this.cycles = cycles;
    n = cycles.get(0).get(0).size();
    for (Weights w : cycles.stream().flatMap(List::stream).toList()) {
      neighbours.put(
          w,
          Stream.of(Dense.from(w).a)
              .map(row -> IntStream.range(0, n).filter(j -> row[j] > 0).toArray())
              .toArray(int[][]::new));
    }
  }

  /** W in a period. */
  private Weights in(int weights, int period) {
    return cycles.get(weights).get(Math.floorMod(period, cycles.get(weights).size()));
  }

  Weights[] weights() {
    return IntStream.range(0, cycles.size())
        .mapToObj(
            a ->
                cycles.get(a).size() == 1
                    ? in(a, 0)
                    : Weights.byPeriod(
                        IntStream.rangeClosed(0, periods)
                            .boxed()
                            .collect(
                                Collectors.toMap(
                                    String::valueOf,
                                    t ->
                                        SpatialWeights.of(in(a, t)).withOrigin(Units.Origin.IDS)))))
        .toArray(Weights[]::new);
  }

  Table table(long seed) {
    Draws draws = new Draws(new SplittableRandom(seed).nextLong());
    boolean ofUnits = effects == Effects.UNIT || effects == Effects.BOTH;
    double[] own =
        Draws.solve(in(0, 0), 0.8, Vectors.scaled(draws.normals(n), ofUnits ? effectSize : 0));
    double[][] past = new double[cross == 0 ? 1 : 2][n];
    List<double[]> rows = new ArrayList<>();
    for (int t = tau == 0 ? 0 : -10; t <= periods; t++) {
      BitSet observed = new BitSet();
      IntStream.range(0, n).forEach(i -> observed.set(i, draws.random.nextDouble() >= share));
      BitSet acting = absence == Absence.GONE ? withNeighbours(observed, t) : Presence.all(n);
      double[][] x = {draws.normals(n), draws.normals(n)};
      double common =
          effects == Effects.TIME || effects == Effects.BOTH ? 3 * draws.random.nextGaussian() : 0;
      double[][] shocks = new double[past.length][n];
      for (int i = 0; i < n; i++) {
        double error = 0;
        for (int e = 0; e < past.length; e++) {
          double fresh =
              skewed ? -Math.log(draws.random.nextDouble()) - 1 : draws.random.nextGaussian();
          error = e == 0 ? fresh : 0.6 * error + 0.8 * fresh;
          shocks[e][i] = past[e][i] + beta * x[e][i] + own[i] + common + spread.at(i, t) * error;
        }
      }
      double[][] y = solve(shocks, acting, t);
      for (int i : Presence.listed(acting)) {
        for (int e = 0; e < past.length; e++) {
          past[e][i] = tau * y[e][i] + eta * lag(links(0, t)[i], acting, y[e]);
        }
        if (t >= 0 && observed.get(i)) {
          rows.add(new double[] {i, t, y[0][i], y[y.length - 1][i], x[0][i], x[1][i]});
        }
      }
    }
    Table.Builder table = Table.builder();
    List<double[]> columns = Vectors.transpose(rows);
    List<String> names = List.of("id", "period", "y", "v", "x", "z");
    names.forEach(name -> table.add(name, columns.get(names.indexOf(name))));
    return table.build();
  }

  private int[][] links(int weights, int period) {
    return Objects.requireNonNull(neighbours.get(in(weights, period)));
  }

  private BitSet withNeighbours(BitSet units, int period) {
    for (int count = -1; count != units.cardinality(); ) {
      count = units.cardinality();
      for (int a = 0; a < cycles.size(); a++) {
        int[][] links = links(a, period);
        IntStream.range(0, n)
            .filter(i -> Arrays.stream(links[i]).noneMatch(units::get))
            .forEach(units::clear);
      }
    }
    return units;
  }

  private static double lag(int[] links, BitSet acting, double[] y) {
    double sum = 0;
    int count = 0;
    for (int j : links) {
      sum += y[j];
      count += acting.get(j) ? 1 : 0;
    }
    return sum / count;
  }

  private double[][] solve(double[][] shocks, BitSet acting, int period) {
    double[][] y = new double[shocks.length][n];
    int[] units = Presence.listed(acting);
    int[][][] links =
        IntStream.range(0, rho.length).mapToObj(a -> links(a, period)).toArray(int[][][]::new);
    for (double change = 1; change > 1e-7; ) {
      change = 0;
      for (int i : units) {
        for (int e = 0; e < y.length; e++) {
          double next = shocks[e][i] + (e == 0 ? cross : -cross) * y[y.length - 1 - e][i];
          for (int a = 0; a < rho.length; a++) {
            next += rho[a] * lag(links[a][i], acting, y[e]);
          }
          change = Math.max(change, Math.abs(next - y[e][i]));
          y[e][i] = next;
        }
      }
    }
    return y;
  }
}
