package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.parallel.Workers;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Runs blocks of probes. */
final class Blocks {
  /** With more rows, one block keeps all threads busy, and several would only take memory. */
  private static final int MOST_ROWS_SIDE_BY_SIDE = 100_000;

  private Blocks() {}

  static <T> List<T> map(
      int count, int rows, BiFunction<Integer, Workers, T> job, Workers workers) {
    return rows <= MOST_ROWS_SIDE_BY_SIDE
        ? workers.map(count, job)
        : IntStream.range(0, count).mapToObj(block -> job.apply(block, workers)).toList();
  }
}
