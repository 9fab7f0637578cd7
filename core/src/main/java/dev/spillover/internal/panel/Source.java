package dev.spillover.internal.panel;

import dev.spillover.internal.design.Design;
import dev.spillover.internal.design.PanelSample;

/** A series as a pass reads it, before any spatial lag. */
record Source(PanelSample.Series series, Kind kind) {
  static final Source ONE =
      new Source(new PanelSample.Series(Design.INTERCEPT, new double[0], 1), Kind.ONE);

  /** Adds a multiple of the values in these rows of the table, for a range of the units. */
  void add(double weight, int[] rows, double[] sums, int from, int to) {
    double[] values = series.values();
    for (int unit = from; unit < to; unit++) {
      sums[unit] += weight * (values.length == 0 ? 1 : values[rows[unit]]);
    }
  }

  /** Which period is read, and whether its unit effect is removed. */
  enum Kind {
    PRESENT,
    PAST,
    /** The period before, with its unit effect: the instrument for the past. */
    PAST_LEVEL,
    ONE
  }
}
