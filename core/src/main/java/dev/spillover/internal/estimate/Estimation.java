package dev.spillover.internal.estimate;

import dev.spillover.internal.weights.Range;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What an estimator found.
 *
 * @param coefficients those of all equations, one after another
 * @param intervals of the spatial parameters that a search kept inside them
 * @param maximum for an estimator that maximises a likelihood
 * @param approximationError as in {@link Approximation}
 */
public record Estimation(
    Coefficients coefficients,
    List<FittedEquation> equations,
    Map<String, Range> intervals,
    Optional<Maximum> maximum,
    OptionalDouble approximationError) {
  public Estimation(
      Coefficients coefficients,
      List<FittedEquation> equations,
      Map<String, Range> intervals,
      Optional<Maximum> maximum) {
    this(coefficients, equations, intervals, maximum, OptionalDouble.empty());
  }

  public Estimation(Coefficients coefficients, List<FittedEquation> equations) {
    this(coefficients, equations, Map.of(), Optional.empty());
  }
}
