package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.internal.design.Regressor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Estimates with their covariance: those of the regressors, then each ρ, then λ.
 *
 * @param lagOf for each regressor with impacts, by name: the index of its β and of its θ, or -1
 */
public record Coefficients(
    List<Estimate> estimates, double[][] covariance, int regressors, Map<String, int[]> lagOf) {
  public static Coefficients of(
      List<Regressor> regressors,
      List<String> spatialNames,
      double[] values,
      double[][] covariance) {
    List<String> names =
        Stream.concat(regressors.stream().map(Regressor::name), spatialNames.stream()).toList();
    List<Estimate> estimates = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      estimates.add(new NormalEstimate(names.get(j), values[j], Math.sqrt(covariance[j][j])));
    }
    Map<String, int[]> lagOf = new LinkedHashMap<>();
    for (int j = 0; j < regressors.size(); j++) {
      Regressor regressor = regressors.get(j);
      if (regressor.role() != Regressor.Role.INTERCEPT) {
        int[] indices = lagOf.computeIfAbsent(regressor.source(), name -> new int[] {-1, -1});
        indices[regressor.role() == Regressor.Role.LAGGED ? 1 : 0] = j;
      }
    }
    return new Coefficients(List.copyOf(estimates), covariance, regressors.size(), lagOf);
  }
}
