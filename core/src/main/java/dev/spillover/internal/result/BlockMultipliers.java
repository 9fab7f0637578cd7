package dev.spillover.internal.result;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.Stack;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.specification.Execution;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.IterativeResolvent;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The multipliers under one W that differs by period: those of its blocks, averaged over their
 * rows.
 */
final class BlockMultipliers {
  /** Beyond so many rows in distinct blocks, probes stand in for a factorisation of each. */
  private static final int MOST_ROWS_EXACT = 200_000;

  private static final double ACCURACY = 1e-7;

  private final Stack stack;
  private final List<Stack.Block> blocks;
  private final long distinctRows;

  BlockMultipliers(Stack stack) {
    this.stack = stack;
    blocks = stack.distinctBlocks();
    distinctRows =
        blocks.stream().mapToLong(block -> stack.acting(block.period()).cardinality()).sum();
  }

  /**
   * How the direct impacts are found, if not exactly. The error bounds that of tr(G)/N by two
   * standard deviations.
   */
  Optional<String> approximation(double rho, double radius) {
    double size = Math.abs(rho) * radius;
    double error =
        2 * size * size * size / (1 - size) * Math.sqrt(2.0 / Kernels.MAX_LANES / distinctRows);
    return Optional.of(
            "averaged over the periods, with traces from probes; a direct impact may be off by "
                + Words.number(100 * error, 1)
                + "% of its coefficient")
        .filter(any -> distinctRows > MOST_ROWS_EXACT);
  }

  Multipliers withoutLag() {
    double sum =
        blocks.stream()
            .mapToDouble(block -> meanRowSum(stack.block(block.period(), 0)) * block.rows())
            .sum();
    return new Multipliers(
        List.of(new Multipliers.Multiplier(0, 0)),
        List.of(new Multipliers.Multiplier(sum / stack.size(), 0)));
  }

  private static double meanRowSum(LagOperator w) {
    return w.facts().sum() / w.size();
  }

  Multipliers at(double rho, Execution execution, Workers workers) {
    Stack.Spectrum spectrum = stack.spectrum(0, workers);
    double[] mean =
        Vectors.combine(
            4,
            workers.map(
                blocks.size(),
                (index, team) ->
                    ofBlock(blocks.get(index).period(), rho, spectrum, execution.seed(), team)),
            blocks.stream().mapToDouble(block -> (double) block.rows() / stack.size()).toArray());
    return new Multipliers(
        List.of(new Multipliers.Multiplier(mean[0], mean[1])),
        List.of(new Multipliers.Multiplier(mean[2], mean[3])));
  }

  /** tr(G)/n and 1'G1/n, each followed by its derivative. */
  private double[] ofBlock(
      int period, double rho, Stack.Spectrum spectrum, long seed, Workers workers) {
    LagOperator w = stack.block(period, 0);
    if (w.facts().sum() == 0) {
      return new double[4];
    }
    Ellipse ellipse = spectrum.enclosure();
    if (distinctRows <= MOST_ROWS_EXACT || !(Math.abs(ellipse.ratio(rho)) < 0.9)) {
      UnitMultipliers own =
          UnitMultipliers.of(w, rho, Math.abs(spectrum.bounds().toNearestPole(rho)), workers);
      return Stream.of(own.diagonal(), own.diagonalSlope(), own.sums(), own.sumsSlope())
          .mapToDouble(Vectors::mean)
          .toArray();
    }
    Filter filter = w.filter(rho, new IterativeResolvent(w.facts(), ellipse, rho));
    RowMatrix z =
        RowMatrix.randomSigns(
            w.size(),
            Kernels.MAX_LANES,
            new SplittableRandom(LabelIndex.mixed(seed + LabelIndex.GOLDEN_RATIO * (period + 1))));
    // G = W + ρW² + ρ²W²G, and only the last trace is probed.
    RowMatrix lagged = w.times(w.times(z, false, workers), false, workers);
    RowMatrix spread = filter.timesG(lagged, false, ACCURACY, workers);
    double rest = Vectors.dot(z.data(), spread.data()) / z.data().length;
    double restSlope =
        Vectors.dot(z.data(), filter.timesG(spread, false, 1e-3, workers).data()) / z.data().length;
    double square = w.facts().traceOfSquare() / w.size();
    Multipliers.Multiplier total = Multipliers.total(w, rho, () -> filter, workers);
    return new double[] {
      rho * square + rho * rho * rest,
      square + 2 * rho * rest + rho * rho * restSlope,
      total.value(),
      total.slopes()[0]
    };
  }
}
