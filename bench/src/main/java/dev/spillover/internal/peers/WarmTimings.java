package dev.spillover.internal.peers;

import dev.spillover.Estimator;
import dev.spillover.Model;
import dev.spillover.Neighbours;
import dev.spillover.Simulation;
import dev.spillover.Table;
import dev.spillover.Vcov;
import dev.spillover.Weights;
import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.report.Json;
import dev.spillover.internal.simd.Simd;
import dev.spillover.internal.sparse.SparseProducts;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.WeightsAssembly;
import dev.spillover.io.TableFiles;
import dev.spillover.io.WeightsFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Times one job in a warm JVM, and prints its median as JSON. The arguments are the job, the stem
 * of a CSV and a GAL file (or the file to find neighbours in), and the seconds to spend on warming
 * up and again on measuring.
 */
public final class WarmTimings {
  private static final String FORMULA = "y ~ x1 + x2 + x3 + x4 + x5";

  private final Table table;
  private final Weights weights;
  private final Random random = new Random(1);

  private WarmTimings(String stem) {

    table = TableFiles.read(Path.of(stem + ".csv"));
    weights = WeightsFiles.read(Path.of(stem + ".gal")).rowNormalized();
  }

  public static void main(String[] args) {
    try (Workers workers = Workers.onAllProcessors()) {
      Supplier<Runnable> job =
          args[0].matches("knn|queen")
              ? neighbours(args[0], TableFiles.read(Path.of(args[1])))
              : new WarmTimings(args[1]).job(args[0], workers);
      double seconds = Double.parseDouble(args[2]);
      median(job, seconds);
      System.out.print(Json.of(Map.of("seconds", median(job, seconds))));
    }
  }

  private static Supplier<Runnable> neighbours(String name, Table table) {
    Neighbours rule =
        name.equals("knn") ? Neighbours.nearest(6).coordinates("x1", "x2") : Neighbours.queen();
    return () -> () -> rule.weights(table);
  }

  /** Each request prepares one run, off the clock. */
  private Supplier<Runnable> job(String name, Workers workers) {
    return switch (name) {
      case "fit" -> this::fitOnFreshWeights;
      case "refit" -> this::fitOfNewResponse;
      case "logdet" -> () -> () -> weights.logDeterminant().at(0.6);
      case "2sls" ->
          () -> () -> Model.sar(FORMULA).estimator(Estimator.TWO_SLS).fit(table, weights);
      case "sac-gmm" -> () -> () -> Model.sac(FORMULA).estimator(Estimator.GMM).fit(table, weights);
      case "absorb" ->
          () -> () -> Model.ols(FORMULA).absorb("region").vcov(Vcov.cluster("region")).fit(table);
      case "diagnose" -> () -> () -> Model.ols(FORMULA).diagnose(table, weights);
      case "simulate" ->
          () -> () -> Simulation.of("x1=1, x2=1, x3=1, x4=1, x5=1, rho=0.6").draw(weights);
      case "lag" -> lag(workers);
      default -> throw new IllegalArgumentException("no job " + name);
    };
  }

  /** The relabelling and the normalisation are timed, as well as all that a first fit analyses. */
  private Runnable fitOnFreshWeights() {
    Network network = SpatialWeights.of(weights).network();
    Csr shuffled = network.operator().matrix().renumbered(network.unitAt(), network.size());
    Csr links = shuffled.withValues(Vectors.filled(shuffled.links(), 1));
    return () ->
        Model.sar(FORMULA)
            .fit(
                table,
                WeightsAssembly.assemble(SpatialWeights.of(weights).units(), links, List.of())
                    .rowNormalized())
            .impacts();
  }

  private Runnable fitOfNewResponse() {
    Table.Builder builder = Table.builder();
    for (String name : table.columnNames()) {
      double[] values = table.numbers(name);
      builder.add(
          name,
          name.equals("y")
              ? Arrays.stream(values).map(y -> y + random.nextGaussian() / 4).toArray()
              : values);
    }
    Table next = builder.build();
    return () -> Model.sar(FORMULA).fit(next, weights).impacts();
  }

  private Supplier<Runnable> lag(Workers workers) {
    Csr w = SpatialWeights.of(weights).network().operator().matrix();
    RowMatrix x = new RowMatrix(random.doubles(8L * w.size()).toArray(), w.size(), 8);
    RowMatrix y = x.zerosLike();
    return () -> () -> SparseProducts.multiply(w, x, y, Simd.best(), workers);
  }

  static double median(Supplier<Runnable> job, double budget) {
    List<Double> seconds = new ArrayList<>();
    long end = System.nanoTime() + (long) (budget * 1e9);
    while (seconds.size() < 3 || System.nanoTime() < end) {
      Runnable run = job.get();
      long start = System.nanoTime();
      run.run();
      seconds.add((System.nanoTime() - start) / 1e9);
    }
    Collections.sort(seconds);
    return seconds.get(seconds.size() / 2);
  }
}
