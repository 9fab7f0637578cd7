package dev.spillover.internal.simulate;

import dev.spillover.ProgressListener;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Designs at several sizes, each drawn many times and treated by several methods. A draw's stream
 * depends only on the seed, its design's name, its size and its number, and draws are tallied in
 * order. So neither the threads nor the other designs change a result.
 */
public record Study(String title, List<Cell> cells) {
  /** A round of draws covers about this many rows for each thread, between reports of progress. */
  private static final int ROWS_PER_ROUND = 20_000;

  /** One design at one size. */
  public record Cell(
      String design, Recipe recipe, Generator generator, List<Method> methods, int draws) {
    int units() {
      return generator.weights.get(0).size();
    }

    long rows() {
      return (long) units() * Math.max(1, recipe.periods);
    }

    /** In proportion to its time, roughly: a fit has a fixed cost too. */
    double workOfDraw() {
      return (rows() + 500.0) * methods.size();
    }
  }

  public List<Performance> run(ProgressListener progress, Workers workers) {
    double work = cells.stream().mapToDouble(cell -> cell.workOfDraw() * cell.draws).sum();
    long total = cells.stream().mapToLong(Cell::draws).sum();
    long start = System.nanoTime();
    long done = 0;
    double worked = 0;
    List<Performance> all = new ArrayList<>();
    for (Cell cell : cells) {
      List<Performance> methods =
          cell.methods.stream()
              .map(method -> new Performance(cell.design, cell.units(), cell.recipe, method))
              .toList();
      int round = workers.threads() * (int) Math.max(1, Math.min(64, ROWS_PER_ROUND / cell.rows()));
      for (int first = 0; first < cell.draws; first += round) {
        int count = Math.min(round, cell.draws - first);
        runRound(cell, methods, first, count, workers);
        done += count;
        worked += count * cell.workOfDraw();
        long left = Math.round((System.nanoTime() - start) / 1e9 * (work - worked) / worked);
        progress.onStage(
            "draw "
                + Words.grouped(done)
                + " of "
                + Words.grouped(total)
                + ", about "
                + (left < 120 ? left + " s" : left / 60 + " min")
                + " left");
      }
      methods.forEach(Performance::finish);
      all.addAll(methods);
    }
    return List.copyOf(all);
  }

  private static void runRound(
      Cell cell, List<Performance> methods, int first, int count, Workers workers) {
    Runnable[][] results = new Runnable[count][];
    workers.forEach(
        count,
        (index, slot) -> {
          long[] keys = {
            cell.recipe.seed,
            cell.design.hashCode(),
            cell.units(),
            cell.recipe.periods,
            first + index
          };
          ColumnTable table = cell.generator.draw(workers.serial(), keys);
          results[index] =
              methods.stream()
                  .map(method -> method.treat(table, cell.generator.weights, Arrays.hashCode(keys)))
                  .toArray(Runnable[]::new);
        });
    Stream.of(results).flatMap(Stream::of).forEach(Runnable::run);
  }
}
