package dev.spillover.internal.logdet;

import dev.spillover.internal.factor.TooMuchFillException;
import dev.spillover.internal.spectral.EigenBounds;
import dev.spillover.internal.spectral.Resolvent;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Exact values if W can be factorised, and otherwise a series. It finds out only once it is asked
 * for more than the interval.
 */
final class FallbackSource implements LogDetSource {
  private final FactorSource exact;
  private final Supplier<LogDetSource> series;
  private @Nullable LogDetSource chosen;

  FallbackSource(FactorSource exact, Supplier<LogDetSource> series) {
    this.exact = exact;
    this.series = series;
  }

  private LogDetSource chosen(boolean forSearch) {
    if (chosen == null) {
      try {
        exact.prepare(forSearch);
        chosen = exact;
      } catch (TooMuchFillException e) {
        if (!e.isOfNetwork()) {
          throw e;
        }
        chosen = series.get();
      }
    }
    return chosen;
  }

  @Override
  public EigenBounds bounds() {
    return (chosen == null ? exact : chosen).bounds();
  }

  @Override
  public double at(double rho) {
    return chosen(false).at(rho);
  }

  @Override
  public double slope(double rho) {
    return chosen(false).slope(rho);
  }

  @Override
  public CurvePiece overview() {
    return chosen(true).overview();
  }

  @Override
  public CurvePiece near(double rho) {
    return chosen(false).near(rho);
  }

  @Override
  public Resolvent resolvent(double rho) {
    return chosen(false).resolvent(rho);
  }

  @Override
  public OptionalDouble slopeError(double rho) {
    return chosen(false).slopeError(rho);
  }

  @Override
  public String describe(double rho) {
    return chosen(false).describe(rho);
  }
}
