package dev.spillover.internal.suite;

import dev.spillover.internal.plot.LogLogPlot;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.workload.Workload;
import dev.spillover.internal.write.OutputFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The manual's plots of throughput against n and T. */
final class ThroughputPlots {
  private ThroughputPlots() {}

  static void write(List<Timing> run, Path folder) {
    List<Timing> threaded =
        run.stream().filter(timing -> timing.of().paths() == Case.Paths.ALL_THREADS).toList();
    plot(
        folder.resolve("throughput-units.svg"),
        "units",
        Case::units,
        threaded,
        List.of(
            Workload.LAG,
            Workload.FIT_2SLS,
            Workload.CHOLESKY,
            Workload.LU,
            Workload.CHEBYSHEV,
            Workload.FIT_ML,
            Workload.FIT_GMM));
    plot(
        folder.resolve("throughput-periods.svg"),
        "periods, at " + Words.count(Plan.PANEL_UNITS, "unit"),
        Case::periods,
        threaded.stream().filter(timing -> timing.of().units() == Plan.PANEL_UNITS).toList(),
        List.of(
            Workload.KRONECKER,
            Workload.KRONECKER_SERIES,
            Workload.PANEL_PASS,
            Workload.PANEL_GMM,
            Workload.PANEL_ML));
  }

  private static void plot(
      Path file,
      String label,
      ToDoubleFunction<Case> axis,
      List<Timing> timings,
      List<Workload> shown) {
    List<LogLogPlot.Curve> curves = new ArrayList<>();
    for (Workload workload : shown) {
      List<Timing> own =
          timings.stream().filter(timing -> timing.of().workload() == workload).toList();
      curves.add(
          new LogLogPlot.Curve(
              Words.option(workload),
              own.stream().map(Timing::of).mapToDouble(axis).toArray(),
              own.stream().mapToDouble(timing -> timing.rowsPerSecond() / 1e6).toArray()));
    }
    OutputFile.writeLines(
        file, List.of(LogLogPlot.document(label, "million rows a second", curves)));
  }
}
