package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.sample.Filter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Values for all of a likelihood's parameters.
 *
 * @param theta 1/√(1 + Tφ) under random effects, and otherwise 1
 */
public record Point(
    double[] beta,
    Optional<SpatialParameter> lag,
    Optional<SpatialParameter> error,
    double theta,
    double sigma2) {
  public double rho() {
    return lag.map(SpatialParameter::value).orElse(0.0);
  }

  public double lambda() {
    return error.map(SpatialParameter::value).orElse(0.0);
  }

  /** ρ and then λ, as far as the model has them. */
  public List<SpatialParameter> spatial() {
    return Stream.concat(lag.stream(), error.stream()).toList();
  }

  /** B, without the factors that found λ. */
  public Filter errorFilter() {
    return error.map(b -> b.filter().w().filter(b.value())).orElse(Filter.NONE);
  }
}
