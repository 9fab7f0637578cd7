package dev.spillover.internal.result;

import dev.spillover.internal.data.Column;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A fit's units in its last period, for plots and maps.
 *
 * @param ids from the id column, or the rows' numbers from 1
 * @param period empty for a cross-section
 * @param lag multiplies by the first weights, if there are any
 * @param moranScale n over the sum of those weights
 */
public record Snapshot(
    String responseName,
    Column ids,
    Optional<String> period,
    double[] response,
    double[] residuals,
    Optional<UnaryOperator<double[]>> lag,
    double moranScale) {}
