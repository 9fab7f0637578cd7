package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.FittedLinks;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Traces with P, the projection off a problem's effects, as sums over probes z. Few rows take the
 * identity's columns, and are exact. More take random signs. The largest set of effects is then
 * still exact where it matters, so that only H, the projection on what the others add, is probed.
 * No data is read.
 */
public final class LevelProbes {
  /** Rows times probes that bring tr(PWPW) within about 0.8%, which is enough for a warning. */
  public static final double ROUGH = 1e5;

  /** The same for 0.25%. Up to 1,000 rows are then exact. */
  public static final double FINE = 1e6;

  /** So many more for each dimension of H keep the variance of tr(HW) under 1% of that of e'We. */
  private static final double PER_LEVEL = 400;

  private static final int WIDTH = 8;

  private final Levels levels;
  private final Pass pass;
  private final long seed;
  private final boolean exact;
  private final int count;

  /** The rank of H, or a bound from above. */
  private final long others;

  /**
   * Those of the first W among the fitted rows.
   *
   * @param trace tr(PW)
   * @param squares tr(PWPW) + tr(PWPW')
   */
  public record Traces(double trace, double squares) {}

  public LevelProbes(Projection effects, double work, long seed) {
    levels = effects instanceof LevelEffects own ? own.levels() : new Levels(List.of());
    pass = effects.pass(Projection.View.ORIGINAL);
    this.seed = seed;
    long rows = pass.observations();
    others = levels.sets() < 2 ? 0 : rows - effects.freeObservations() - levels.sets.get(0).count;
    double wanted = Math.ceil(Math.max(work, PER_LEVEL * others) / rows);
    exact = wanted >= rows;
    count = (int) Math.min((double) rows, wanted);
  }

  public Traces traces(Workers workers) {
    if (levels.sets() == 0) {
      return new Traces(0, independentSquares(workers));
    }
    double[] sums =
        total(
            workers.map(
                Workers.blocks(count, WIDTH), (block, team) -> traces(block * WIDTH, team)));
    // W is nearly the identity on effects that neighbours share, so the error in tr H is nearly all
    // of that in tr(HW).
    boolean scales = sums[3] > 0 && levels.rank().least() == levels.rank().most();
    return new Traces(-sums[0] - sums[1] * (scales ? others / sums[3] : 1), sums[2]);
  }

  /**
   * tr(SWS(W + W')) for the diagonal S of P₁, which is what a sum over the links of e²e² estimates.
   */
  public double independentSquares(Workers workers) {
    return overPeriods(
        1,
        (t, sum) ->
            sum[0] +=
                FittedLinks.of(pass.unitsIn(t))
                    .weighted(Arrays.stream(shares(t)).map(share -> 1 - share).toArray()),
        workers)[0];
  }

  /** The diagonal of P, one period after another. */
  public double[] diagonal(Workers workers) {
    double[] kept =
        IntStream.range(0, pass.periods())
            .mapToObj(this::shares)
            .flatMapToDouble(Arrays::stream)
            .map(share -> 1 - share)
            .toArray();
    if (levels.sets() > 1) {
      int[] firsts = pass.firstObservations();
      for (int first = 0; first < count; first += WIDTH) {
        RowMatrix beyond = new Block(first, workers).beyond;
        for (int t = 0; t < pass.periods(); t++) {
          RowMatrix hz = dummies(t, beyond);
          for (int at = 0; at < hz.data().length; at++) {
            kept[firsts[t] + at / hz.width()] -= weight() * hz.data()[at] * hz.data()[at];
          }
        }
      }
    }
    return kept;
  }

  /** The largest set's groups, one period after another. Without effects, there are none. */
  public Optional<int[]> largestSet() {
    return levels.sets() == 0 ? Optional.empty() : Optional.of(levels.stacked(0));
  }

  private double weight() {
    return exact ? 1 : 1.0 / count;
  }

  /** For each of a period's rows, 1 over the size of its level in the largest set. */
  private double[] shares(int t) {
    double[] shares = new double[pass.unitsIn(t).rows()];
    if (levels.sets() > 0) {
      int[] codes = levels.sets.get(0).in(t);
      int first = levels.first(0, t);
      for (int row = 0; row < shares.length; row++) {
        shares[row] = 1 / levels.sizes()[first + codes[row]];
      }
    }
    return shares;
  }

  /**
   * What a block of probes adds to tr((I - P₁)W), to tr(HW), to the squares and to tr H. The first
   * block brings all of the first.
   */
  private double[] traces(int first, Workers workers) {
    Block block = new Block(first, workers);
    int size = levels.count() * block.width;
    double[] found =
        overPeriods(
            size + 4,
            (t, sums) -> {
              FittedLinks w = FittedLinks.of(pass.unitsIn(t));
              if (first == 0) {
                sums[size] += w.within(levels.sets.get(0).in(t), shares(t));
              }
              if (levels.sets() > 1) {
                RowMatrix hz = dummies(t, block.beyond);
                sums[size + 1] += Vectors.dot(hz.data(), w.bothWays(hz).data()) / 2;
                sums[size + 3] += Vectors.dot(hz.data(), hz.data());
              }
              RowMatrix lagged =
                  w.bothWays(block.probes(t).plusScaled(-1, dummies(t, block.effects)));
              sums[size + 2] += Vectors.dot(lagged.data(), lagged.data());
              addSums(t, lagged, sums);
            },
            workers);
    RowMatrix sums = new RowMatrix(Arrays.copyOf(found, size), levels.count(), block.width);
    double removed = Vectors.dot(sums.data(), solve(sums, workers).data());
    return new double[] {
      found[size],
      weight() * found[size + 1],
      weight() * (found[size + 2] - removed) / 2,
      weight() * found[size + 3]
    };
  }

  private RowMatrix solve(RowMatrix sums, Workers workers) {
    return levels.solve(sums, exact ? 1e-9 : 1e-3, workers);
  }

  private double[] overPeriods(int size, BiConsumer<Integer, double[]> adder, Workers workers) {
    return total(
        workers.map(
            pass.blocks(),
            (block, team) -> {
              double[] sums = new double[size];
              for (int t = pass.start(block); t < pass.start(block + 1); t++) {
                team.stopIfCancelled();
                adder.accept(t, sums);
              }
              return sums;
            }));
  }

  private static double[] total(List<double[]> parts) {
    return Vectors.combine(parts.get(0).length, parts, Vectors.filled(parts.size(), 1));
  }

  /** Adds D'x for one period. */
  private void addSums(int t, RowMatrix x, double[] sums) {
    int[] rows = Permutations.identity(x.rows());
    for (int s = 0; s < levels.sets(); s++) {
      Levels.addRows(
          x.data(), 0, rows, sums, levels.first(s, t), levels.sets.get(s).in(t), x.width());
    }
  }

  /** Dα in one period. */
  private RowMatrix dummies(int t, RowMatrix effects) {
    RowMatrix x = RowMatrix.zeros(pass.unitsIn(t).rows(), effects.width());
    int[] rows = Permutations.identity(x.rows());
    for (int s = 0; s < levels.sets(); s++) {
      Levels.addRows(
          effects.data(),
          levels.first(s, t),
          levels.sets.get(s).in(t),
          x.data(),
          0,
          rows,
          x.width());
    }
    return x;
  }

  /** Some probes. They are made again for each sweep, so that only their effects are kept. */
  private final class Block {
    private final int first;
    private final int width;
    private final int[] starts = exact ? pass.firstObservations() : new int[0];

    /** By level, those of (I - P)z and of Hz. */
    private final RowMatrix effects;

    private final RowMatrix beyond;

    Block(int first, Workers workers) {
      this.first = first;
      width = Math.min(WIDTH, count - first);
      RowMatrix sums =
          new RowMatrix(
              overPeriods(levels.count() * width, (t, sum) -> addSums(t, probes(t), sum), workers),
              levels.count(),
              width);
      effects = solve(sums, workers);
      RowMatrix largest = sums.scaleRows(levels.sizes(), true, sums);
      Arrays.fill(largest.data(), levels.first(1) * width, largest.data().length, 0);
      beyond = effects.plusScaled(-1, largest);
    }

    RowMatrix probes(int t) {
      RowMatrix z = RowMatrix.zeros(pass.unitsIn(t).rows(), width);
      if (!exact) {
        return z.fillWithSigns(
            new SplittableRandom(
                LabelIndex.mixed(
                    seed + LabelIndex.GOLDEN_RATIO * (((first + 1L) << Integer.SIZE) + t))));
      }
      for (int j = 0; j < width; j++) {
        int row = first + j - starts[t];
        if (row >= 0 && row < z.rows()) {
          z.data()[row * width + j] = 1;
        }
      }
      return z;
    }
  }
}
