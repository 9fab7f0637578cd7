package dev.spillover.internal.diagnose;

import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.FittedLinks;
import dev.spillover.internal.sample.PeriodUnits;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** A column on the fitted rows, times W or W' among those rows. Each one is its own column. */
final class FittedLag implements DescribedColumn {
  private final DescribedColumn column;
  private final Pass pass;
  private final boolean transposed;

  FittedLag(DescribedColumn column, Pass pass, boolean transposed) {
    this.column = column;
    this.pass = pass;
    this.transposed = transposed;
  }

  @Override
  public Entries in(Source period) {
    PeriodUnits units = pass.unitsIn(period.index());
    double[] values = new double[units.rows()];
    column.in(period).copy(0, values.length, values, 0, 1);
    Latest latest = period.carried(Latest.class, block -> new Latest());
    return new Strided(latest.of(units).times(values, transposed), 0, 1, 0);
  }

  @Override
  public DescribedColumn centred() {
    throw new UnsupportedOperationException("period effects are among the levels");
  }

  /** All columns share a period's links. */
  private static final class Latest {
    private final Map<PeriodUnits, FittedLinks> links = new HashMap<>();

    FittedLinks of(PeriodUnits units) {
      links.keySet().retainAll(Set.of(units));
      return links.computeIfAbsent(units, FittedLinks::of);
    }
  }
}
