package dev.spillover.internal.workload;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.factor.AnalysedMatrix;
import dev.spillover.internal.factor.Analysis;
import dev.spillover.internal.factor.Multifrontal;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.logdet.LogDetSources;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.sparse.Graph;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One value of log det(I - ρW) by each method. */
final class LogDeterminants {
  private static final double RHO = 0.6;

  private LogDeterminants() {}

  /** The ordering and the symbolic analysis. */
  static Work analysis(Size size) {
    Csr w = size.operator().matrix();
    Graph graph = Graph.of(List.of(w));
    return new Work(() -> Analysis.of(graph, size.workers()), 0, 0);
  }

  /** With the analysis done. */
  static Work factorisation(Size size, boolean cholesky) {
    AnalysedMatrix matrix = size.operator().analysedFor(cholesky, size.workers());
    Multifrontal multifrontal = new Multifrontal(matrix, size.workers());
    return Work.computing(
        matrix.entries().length * matrix.analysis().operations(),
        () -> multifrontal.logDeterminant(RHO));
  }

  /** With the eigensolve. */
  static Work eigenvalues(Size size) {
    SpatialOperator w = size.operator();
    return Work.computing(
        4 * Math.pow(w.size(), 3) / 3, () -> new LogDetSources(w).eigen(size.workers()).at(RHO));
  }

  /**
   * With the probing. Under symmetry a product gives two orders, for a vector's width of probes.
   */
  static Work series(Size size, boolean chebyshev) {
    SpatialOperator w = size.operator();
    LogDetSources sources = new LogDetSources(w);
    Supplier<LogDetSource> source =
        () ->
            chebyshev
                ? sources.chebyshev(1, size.workers())
                : sources.monteCarlo(1, size.workers());
    MatchResult effort =
        Pattern.compile("order (\\d+) with (\\d+) probes")
            .matcher(source.get().describe(RHO))
            .results()
            .findFirst()
            .orElseThrow();
    double products =
        Double.parseDouble(effort.group(1))
            / 2
            * Double.parseDouble(effort.group(2))
            / Kernels.MAX_LANES;
    return Work.moving(
        products * Products.traffic(w.matrix(), 3 * Kernels.MAX_LANES), () -> source.get().at(RHO));
  }
}
