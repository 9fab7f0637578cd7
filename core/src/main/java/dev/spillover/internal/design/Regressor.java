package dev.spillover.internal.design;

import java.util.List;

/**
 * One column of X.
 *
 * @param source the name of the column that a lagged one is the lag of; otherwise its own
 */
public record Regressor(
    String name, Role role, String source, boolean endogenous, double[] values) {
  /** Why a column is in the design. */
  public enum Role {
    INTERCEPT,
    TERM,
    LAGGED
  }

  public static List<double[]> valuesOf(List<Regressor> regressors) {
    return regressors.stream().map(Regressor::values).toList();
  }

  public static List<Regressor> unlagged(List<Regressor> regressors) {
    return regressors.stream().filter(regressor -> regressor.role != Role.LAGGED).toList();
  }
}
