package dev.spillover.product;

import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.Fit;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.Model;
import dev.spillover.Neighbours;
import dev.spillover.Simulation;
import dev.spillover.Table;
import dev.spillover.Weights;
import dev.spillover.internal.report.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Fits 10,000 models from 8 threads on shared weights. It prints the number of distinct results,
 * and how the live heap, the resident memory and the threads grew after the first 4,000.
 */
final class Soak {
  private static final String FORMULA = "y ~ a + b + c + d + e";

  private Soak() {}

  private static List<Supplier<Fit>> fits() {
    SplittableRandom random = new SplittableRandom(1);
    double[] east = random.doubles(150).toArray();
    double[] north = random.doubles(150).toArray();
    Weights w = Neighbours.nearest(4).weights(east, north).rowNormalized();
    Weights symmetric = Neighbours.delaunay().weights(east, north).rowNormalized();
    Simulation truth = Simulation.of("a=1, b=1, c=1, d=1, e=1, rho=0.4");
    Table section = truth.draw(w);
    Table panel = truth.periods(3).draw(w);
    Model model = Model.sar(FORMULA).threads(2);
    return List.of(
        () -> model.fit(section, w),
        () -> model.logDeterminant(LogDeterminantMethod.LU).fit(section, w),
        () -> model.logDeterminant(LogDeterminantMethod.CHOLESKY).fit(section, symmetric),
        () -> model.estimator(Estimator.GMM).fit(section, symmetric),
        // So many instruments take the weighting matrix through JNA, and random effects need
        // LAPACK.
        () -> model.estimator(Estimator.TWO_SLS).instrumentOrder(9).robust().fit(section, w),
        () -> Model.ols(FORMULA).panel("id", "period").effects(Effects.RANDOM).fit(panel, w),
        () -> model.panel("id", "period").fit(panel, w),
        () -> model.panel("id", "period").estimator(Estimator.GMM).fit(panel, w));
  }

  public static void main(String[] args) throws Exception {
    List<Supplier<Fit>> fits = fits();
    Set<String> results = ConcurrentHashMap.newKeySet();
    List<Callable<Boolean>> round =
        IntStream.range(0, 1000)
            .mapToObj(i -> fits.get(i % fits.size()))
            .<Callable<Boolean>>map(fit -> () -> results.add(allDigits(fit.get())))
            .toList();
    ExecutorService pool = Executors.newFixedThreadPool(8);
    long[] early = {};
    for (int done = 1; done <= 10; done++) {
      for (Future<Boolean> each : pool.invokeAll(round)) {
        each.get();
      }
      early = done == 4 ? usage() : early;
    }
    long[] late = usage();
    pool.shutdown();
    System.out.print(
        Json.of(
            Map.of(
                "kinds", fits.size(),
                "results", results.size(),
                "heap", late[0] - early[0],
                "resident", late[1] - early[1],
                "threads", late[2] - early[2])));
  }

  private static String allDigits(Fit fit) {
    return fit.coefficients() + " " + fit.impacts();
  }

  private static long[] usage() throws IOException {
    System.gc();
    long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    long kilobytes =
        Long.parseLong(
            Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .findFirst()
                .orElseThrow()
                .replaceAll("\\D", ""));
    return new long[] {heap, 1024 * kilobytes, Thread.activeCount()};
  }
}
