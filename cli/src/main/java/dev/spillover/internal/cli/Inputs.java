package dev.spillover.internal.cli;

import dev.spillover.Table;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.read.CsvReader;
import dev.spillover.internal.weights.SpatialWeights;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * Reads the weights beside the table. If the fit will factorise, the weights' thread goes on to
 * order them while the table is still being read and joined.
 */
final class Inputs implements AutoCloseable {
  private final InputOptions options;
  private final FutureTask<List<SpatialWeights>> weights;
  private final Thread reader;

  /** {@code factorises} tells whether the fit will need the first weights' ordering. */
  Inputs(InputOptions options, List<Path> files, boolean factorises) {
    this.options = options;
    weights = new FutureTask<>(() -> files.stream().map(options::readWeights).toList());
    reader = new Thread(() -> readAndOrder(factorises), "spillover-weights");
    reader.setDaemon(true);
    if (options.threads.count() > 1) {
      reader.start();
    } else {
      weights.run();
    }
  }

  private void readAndOrder(boolean factorises) {
    weights.run();
    try (Workers workers = new Workers(1)) {
      if (factorises && !weights().isEmpty()) {
        weights().get(0).network().operator().analysis(workers);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      // This was only a head start: the fit meets the same failure itself, and reports it.
    }
  }

  /** The table, with only these columns and the id. */
  Table table(Set<String> columns) {
    List<String> ids =
        options.id != null
            ? List.of(options.id)
            : weights().stream().flatMap(each -> each.units().idColumn().stream()).toList();
    return CsvReader.read(
        options.data,
        name -> columns.contains(name) || ids.stream().anyMatch(name::equalsIgnoreCase));
  }

  List<SpatialWeights> weights() {
    try {
      return weights.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    reader.interrupt();
  }
}
