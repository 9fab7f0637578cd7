package dev.spillover.internal.model;

import dev.spillover.Estimator;
import dev.spillover.Table;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.design.TermColumns;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.MemoryNeed;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.List;

/** Estimates the heap of a fit. The figures suit planar weights, and lean to too much. */
public final class FitMemory {
  private static final double FIXED_BYTES = 40e6;

  /** W as read, normalised, transposed and symmetric; its analysis, and the fronts. */
  private static final double BYTES_PER_LINK = 110;

  /** Panels of probes, and of a solve's iterates. */
  private static final double BYTES_PER_UNIT = 320;

  /** A factor that is kept whole, and its selected inverse. */
  private static final double FACTOR_BYTES_PER_LINK = 100;

  /** The weights of all periods are not factorised. */
  private static final int STACK_SAVING = 4;

  private FitMemory() {}

  public static MemoryNeed of(Specification spec, Table table, List<SpatialWeights> weights) {
    long links = weights.stream().mapToLong(SpatialWeights::linkCount).sum();
    long units = weights.stream().mapToLong(SpatialWeights::size).max().orElse(0);
    if (!(table instanceof ColumnTable whole)) {
      return ofSizes(spec, units, units, links, spec.columns().size());
    }
    long columns =
        spec.form().formulas().stream()
            .mapToLong(
                formula ->
                    1
                        + formula.terms().stream()
                            .mapToLong(term -> TermColumns.width(term, whole))
                            .sum())
            .sum();
    if (stacksPeriods(spec, whole.rowCount(), units, weights)) {
      return ofSizes(
          spec,
          whole.rowCount(),
          whole.rowCount(),
          links / STACK_SAVING * whole.rowCount() / units,
          columns);
    }
    return ofSizes(
        spec, whole.rowCount(), spec.isPanel() ? units : whole.rowCount(), links, columns);
  }

  /**
   * Whether maximum likelihood will hold all periods as one matrix, as far as the sizes show that.
   */
  private static boolean stacksPeriods(
      Specification spec, long rows, long units, List<SpatialWeights> weights) {
    return spec.isPanel()
        && spec.estimator() == Estimator.ML
        && (spec.form().hasLag() || spec.form().hasError())
        && units > 0
        && (rows % units != 0
            || !spec.effects().absorbed().isEmpty()
            || weights.stream().anyMatch(SpatialWeights::changes));
  }

  /** {@code rows} are those held at once, and {@code columns} those of the model. */
  public static MemoryNeed ofSizes(
      Specification spec, long rows, long units, long links, long columns) {
    // A column is read into arrays that double; a unit's has its lags, and their products.
    int copiesByUnit =
        (spec.isPanel() ? 16 : spec.estimator() == Estimator.ML ? 4 : 8)
            * (spec.form().hasDurbin() ? 2 : 1);
    boolean keepsFactor = spec.estimator() == Estimator.GMM && !spec.isPanel();
    double bytes =
        Double.BYTES * (columns + 1.0) * (3.0 * rows + (double) copiesByUnit * units)
            + (links > 0 ? BYTES_PER_UNIT * units : 0)
            + (BYTES_PER_LINK + (keepsFactor ? FACTOR_BYTES_PER_LINK : 0)) * links;
    return new MemoryNeed("this fit", FIXED_BYTES + MemoryNeed.HEADROOM * bytes);
  }
}
