package dev.spillover.internal.logdet;

import dev.spillover.internal.lapack.Backend;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.function.Supplier;

/** The ways to one W's log-determinant, and what they keep from one call to the next. */
public final class LogDetSources {
  /** The dense eigensolve holds n² numbers, and takes minutes here. */
  public static final int MOST_UNITS_FOR_EIGEN = 10_000;

  /** Up to these sizes an eigensolve takes some tens of milliseconds, once. */
  private static final int QUICK_SYMMETRIC_EIGEN = 800;

  private static final int QUICK_GENERAL_EIGEN = 300;

  private static final int GUIDE_ORDER = 20;

  /** The guide only says where to factorise, so the caller's seed has no business with it. */
  private static final long GUIDE_SEED = 0;

  private final SpatialOperator w;
  private final Lazy<Spectrum> spectrum;
  private final Lazy<TraceSeries> guide;
  private final Supplier<Memory> memory;

  public LogDetSources(SpatialOperator w) {
    this(w, new Lazy<>(), new Lazy<>(), Memory::new);
  }

  private LogDetSources(
      SpatialOperator w,
      Lazy<Spectrum> spectrum,
      Lazy<TraceSeries> guide,
      Supplier<Memory> memory) {
    this.w = w;
    this.spectrum = spectrum;
    this.guide = guide;
    this.memory = memory;
  }

  /** Sources that also keep their series and workspace. Ask them for only one method and seed. */
  public LogDetSources remembering() {
    Memory kept = new Memory();
    return new LogDetSources(w, spectrum, guide, () -> kept);
  }

  private boolean prefersFactors() {
    return w.size() > QUICK_SYMMETRIC_EIGEN
        || (w.size() > QUICK_GENERAL_EIGEN && w.symmetricForm().isEmpty());
  }

  public LogDetSource quickestExact(Workers workers) {
    return prefersFactors() ? factors(w.symmetricForm().isPresent(), workers) : eigen(workers);
  }

  /**
   * The same, unless W fills in as a network does. A series then serves, as accurate as the stakes
   * ask.
   */
  public LogDetSource exactIfAffordable(long seed, Stakes stakes, Workers workers) {
    LogDetSource exact = quickestExact(workers);
    return exact instanceof FactorSource factors
        ? new FallbackSource(factors, () -> settled(seed, stakes, workers))
        : exact;
  }

  /** That series. */
  public LogDetSource settled(long seed, Stakes stakes, Workers workers) {
    return SeriesSource.settled(w, seed, stakes, workers);
  }

  public LogDetSource eigen(Workers workers) {
    return new EigenSource(w, spectrum.get(() -> Spectrum.of(w)), workers);
  }

  /** Cholesky needs W to have a symmetric form; LU takes any W. */
  public LogDetSource factors(boolean cholesky, Workers workers) {
    Supplier<TraceSeries> series =
        () ->
            new TraceSeries(
                w,
                w.enclosure(w.bounds(workers)),
                GUIDE_ORDER,
                TraceSeries.probesFor(w.size(), 1),
                GUIDE_SEED,
                workers);
    return new FactorSource(w, cholesky, () -> guide.get(series), memory.get(), workers);
  }

  public LogDetSource chebyshev(long seed, Workers workers) {
    return SeriesSource.chebyshev(w, seed, memory.get(), workers);
  }

  public LogDetSource monteCarlo(long seed, Workers workers) {
    return SeriesSource.powers(w, seed, memory.get(), workers);
  }

  /** Loading takes a tenth of a second, which a caller may want to spend beside other work. */
  public static void loadLapack() {
    Backend.get();
  }
}
