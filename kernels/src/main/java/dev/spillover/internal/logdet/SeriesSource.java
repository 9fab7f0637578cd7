package dev.spillover.internal.logdet;

import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.EigenBounds;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.IterativeResolvent;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.Locale;
import java.util.OptionalDouble;

/** Approximate values from a series alone, with no factorisation. */
final class SeriesSource implements LogDetSource {

  /** Beyond this t, the longest series does not converge. */
  private static final double LARGEST_RATIO = 0.995;

  /** On an ellipse that holds the eigenvalues, |Fₖ z|² / n stays near or below 4. */
  private static final double BOUNDED_GROWTH = 4;

  private final SpatialOperator w;
  private final String name;
  private final Ellipse ellipse;
  private final long seed;
  private final Workers workers;
  private final Memory memory;
  private final SeriesPlan plan;

  private SeriesSource(
      SpatialOperator w,
      String name,
      Ellipse ellipse,
      SeriesPlan plan,
      long seed,
      Memory memory,
      Workers workers) {
    this.memory = memory;
    this.plan = plan;
    this.w = w;
    this.name = name;
    this.ellipse = ellipse;
    this.seed = seed;
    this.workers = workers;
  }

  /** The power series of Barry and Pace (1999). */
  static SeriesSource powers(SpatialOperator w, long seed, Memory memory, Workers workers) {
    Ellipse disc = Ellipse.disc(w.bounds(workers).radius());
    return new SeriesSource(
        w,
        "Monte Carlo power series",
        disc,
        new SeriesPlan.Fixed(disc, w.size()),
        seed,
        memory,
        workers);
  }

  static SeriesSource chebyshev(SpatialOperator w, long seed, Memory memory, Workers workers) {
    Ellipse ellipse = memory.ellipse.get(() -> flattest(w, seed, workers));
    return new SeriesSource(
        w,
        "Chebyshev series",
        ellipse,
        new SeriesPlan.Fixed(ellipse, w.size()),
        seed,
        memory,
        workers);
  }

  /** For weights that cannot be factorised. */
  static SeriesSource settled(SpatialOperator w, long seed, Stakes stakes, Workers workers) {
    String name = w.symmetricForm().isPresent() ? "Chebyshev series" : "power series";
    return new SeriesSource(
        w,
        name,
        w.enclosure(w.bounds(workers)),
        new SeriesPlan.Growing(w, stakes),
        seed,
        new Memory(),
        workers);
  }

  /** Complex eigenvalues get the flattest ellipse on which the polynomials stay bounded. */
  private static Ellipse flattest(SpatialOperator w, long seed, Workers workers) {
    EigenBounds bounds = w.bounds(workers);

    if (w.symmetricForm().isEmpty()) {
      for (double roundness : new double[] {0.4, 0.7}) {
        Ellipse flatter = Ellipse.centred(bounds.radius(), roundness);
        // Eigenvalues just outside show only at a high order, so leave room beyond the test.
        Ellipse test = Ellipse.centred(bounds.radius(), roundness - 0.1);
        if (new TraceSeries(
                    w,
                    test,
                    2 * SeriesPlan.LEAST_ORDER,
                    TraceSeries.probesFor(w.size(), 1),
                    seed,
                    workers)
                .growth()
            < BOUNDED_GROWTH) {
          return flatter;
        }
      }
    }
    return w.enclosure(bounds);
  }

  private TraceSeries seriesFor(double rho) {
    return plan.seriesFor(
        rho,
        (order, probes) ->
            memory.series(
                order, probes, () -> new TraceSeries(w, ellipse, order, probes, seed, workers)));
  }

  @Override
  public EigenBounds bounds() {
    return new EigenBounds(
        EigenBounds.Edge.exactly(
            Math.min(w.bounds(workers).lowest().real(), 1 / ellipse.rhoAt(-LARGEST_RATIO))),
        EigenBounds.Edge.exactly(1 / ellipse.rhoAt(LARGEST_RATIO)));
  }

  @Override
  public double at(double rho) {
    return seriesFor(rho).value(rho);
  }

  @Override
  public double slope(double rho) {
    return seriesFor(rho).slope(rho);
  }

  @Override
  public CurvePiece overview() {
    return CurvePiece.whole(Surrogate.of(seriesFor(0), bounds()), bounds(), rho -> false);
  }

  @Override
  public CurvePiece near(double rho) {
    TraceSeries series = seriesFor(rho);
    double reach = Math.abs(bounds().toNearestPole(rho)) / 2;
    return CurvePiece.around(
        rho, series, bounds(), peak -> plan.serves(series, peak) && Math.abs(peak - rho) < reach);
  }

  @Override
  public Resolvent resolvent(double rho) {
    return new IterativeResolvent(w, w.enclosure(w.bounds(workers)), rho);
  }

  @Override
  public OptionalDouble slopeError(double rho) {
    TraceSeries series = seriesFor(rho);
    return OptionalDouble.of(series.slopeNoise(rho) + series.slopeTail(rho));
  }

  @Override
  public String describe(double rho) {
    TraceSeries series = seriesFor(rho);
    return String.format(
        Locale.ROOT,
        "approximate, by a %s of order %d with %d probes; estimated error %.2g",
        name,
        series.order(),
        series.probes(),
        series.error(rho));
  }
}
