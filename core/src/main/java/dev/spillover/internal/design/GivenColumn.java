package dev.spillover.internal.design;

import dev.spillover.internal.arrays.Vectors;

/**
 * A column of a cross-section that an estimator has computed, by unit. Each one is its own column.
 */
public final class GivenColumn implements DescribedColumn {
  private final double[] values;

  public GivenColumn(double[] values) {
    this.values = values;
  }

  @Override
  public Entries in(Source period) {
    return new Strided(values, 0, 1, 0);
  }

  @Override
  public GivenColumn centred() {
    double[] centred = values.clone();
    Vectors.centre(centred);
    return new GivenColumn(centred);
  }
}
