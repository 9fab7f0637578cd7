package dev.spillover.internal.logdet;

import dev.spillover.internal.factor.Multifrontal;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.DirectResolvent;
import dev.spillover.internal.spectral.EigenBounds;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.IterativeResolvent;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Exact values from sparse factorisations, of which a search needs few. A series guides it to a
 * peak; three exact values close together then give the value, slope and curvature there.
 */
final class FactorSource implements LogDetSource {
  /**
   * The three values lie this share of the distance to the nearest pole apart. The slope's relative
   * error is below the square of that, and rounding leaves the curvature about seven digits.
   */
  private static final double SPACING = 1.5e-4;

  /**
   * A peak may lie this share of the distance to the pole from the values. That leaves the slope
   * right to the square of it, and the curvature to twice it: so less where traces are to be exact.
   */
  private static final double DRIFT = 1e-4;

  private static final double SMALL_DRIFT = 1e-6;

  /** Rounding moves a peak by less than this, over the spectral radius. */
  private static final double LEAST_DRIFT = 1e-10;

  /**
   * While an iteration gains this factor a step, it is quicker than a stored factor, unless W is
   * small and all of G is solved for.
   */
  private static final double QUICK_ITERATION = 0.75;

  private final SpatialOperator w;
  private final boolean cholesky;
  private final Supplier<TraceSeries> guide;
  private final Workers workers;
  private final Memory memory;
  private @Nullable EigenBounds bounds;

  FactorSource(
      SpatialOperator w,
      boolean cholesky,
      Supplier<TraceSeries> guide,
      Memory memory,
      Workers workers) {
    this.memory = memory;
    this.w = w;
    this.cholesky = cholesky;
    this.guide = guide;
    this.workers = workers;
  }

  private <T> T factorising(Function<Multifrontal, T> work) {
    return memory.withWorkspace(w.analysedFor(cholesky, workers), workers, work);
  }

  /**
   * Throws {@link TooMuchFillException} unless it can factorise. The search's guide is made
   * meanwhile.
   */
  void prepare(boolean withGuide) {
    workers.both(() -> factorising(ready -> ready), withGuide ? this::surrogate : () -> {});
  }

  private Surrogate surrogate() {
    return Surrogate.of(guide.get(), bounds());
  }

  @Override
  public EigenBounds bounds() {
    return bounds != null ? bounds : w.bounds(workers);
  }

  @Override
  public double at(double rho) {
    return factorising(multifrontal -> multifrontal.logDeterminant(rho));
  }

  @Override
  public double slope(double rho) {
    return factorising(multifrontal -> multifrontal.factorise(rho))
        .map(factor -> 0 - factor.traceOfG(w.analysedFor(cholesky, workers), workers))
        .orElse(Double.NaN);
  }

  @Override
  public CurvePiece overview() {
    prepare(true);
    return CurvePiece.whole(surrogate(), bounds(), rho -> false);
  }

  @Override
  public CurvePiece near(double rho) {
    if (bounds == null && bounds().isDoubtfulAt(rho)) {
      bounds = w.sharpBounds(workers);
    }
    double centre = CurvePiece.clamp(rho, bounds());
    for (double retreat = 1e-5; retreat < 1; retreat *= 4) {
      double toPole = Math.abs(bounds().toNearestPole(centre));
      // Near a pole the last pivots are small, and their rounding calls for wider spacing.
      double step = SPACING * toPole / Math.pow(Math.min(1, toPole * bounds().radius()), 0.25);
      double[] exact = {at(centre - step), at(centre), at(centre + step)};
      if (!Double.isNaN(exact[0] + exact[1] + exact[2])) {
        return anchor(centre, step, exact);
      }
      // An eigenvalue that the iteration did not reach ends the interval before here.
      EigenBounds.Edge edge = EigenBounds.Edge.exactly(1 / centre);
      bounds =
          centre < 0
              ? new EigenBounds(edge, bounds().highest())
              : new EigenBounds(bounds().lowest(), edge);
      centre *= 1 - retreat;
    }
    throw new ArithmeticException("I - rho W cannot be factorised near rho = " + rho);
  }

  private CurvePiece anchor(double centre, double step, double[] exact) {
    Surrogate surrogate = surrogate();
    boolean guided = surrogate.isSeriesAt(centre);
    LogDetCurve shape =
        guided
            ? surrogate
            : BarrierCurve.from(
                AnchoredCurve.parabola(centre, step, exact),
                centre,
                bounds().toNearestPole(centre));
    AnchoredCurve curve = AnchoredCurve.through(shape, centre, step, exact);
    // Away from the centre, the slope is off by the shape's error in the third derivative. Its
    // error in the curvature, which the anchors reveal, is the measure of that.
    double misfit = guided ? 10 * Math.abs(curve.bend() / curve.curvature(centre)) : 1;
    double drift =
        Math.max(
            LEAST_DRIFT / bounds().radius(),
            (w.isSmall() ? SMALL_DRIFT : DRIFT) * Math.abs(bounds().toNearestPole(centre)));
    double radius = drift / Math.sqrt(misfit < 1 ? Math.max(0.01, misfit) : 1);
    return CurvePiece.around(centre, curve, bounds(), rho -> Math.abs(rho - centre) <= radius);
  }

  @Override
  public Resolvent resolvent(double rho) {
    Ellipse enclosure = w.enclosure(bounds());
    return !w.isSmall() && Math.abs(enclosure.ratio(rho)) <= QUICK_ITERATION
        ? new IterativeResolvent(w, enclosure, rho)
        : factorising(multifrontal -> DirectResolvent.of(w, cholesky, multifrontal, rho));
  }

  @Override
  public String describe(double rho) {
    return "exact, by sparse " + (cholesky ? "Cholesky" : "LU");
  }
}
