package dev.spillover.internal.effects;

import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Removes a model's effects from whatever a pass reads. Columns are lagged first and projected
 * afterwards. The defaults are those of no effects, so a new kind overrides what it changes.
 */
public interface Projection {
  /** How the periods are shown. */
  enum View {
    /** As they are estimated on, such as T - 1 forward deviations. */
    ESTIMATED,
    /** Taken back to the periods of the data, where unit effects leave deviations from the mean. */
    ORIGINAL
  }

  /** A number for each row of a period, wherever that period is. */
  interface PeriodVector extends Serializable {
    double[] in(Period period);
  }

  /** Short columns, and how a spatial filter and this projection act on them. */
  record Filterable(ShortColumns columns, ShortFilter filter) {}

  /** Its jobs must ask for each column through {@link #net}. */
  Pass pass(View view);

  /** How many periods' worth of errors are left. */
  default int freePeriods() {
    return pass(View.ORIGINAL).periods();
  }

  /** The rows less the rank of the effects. */
  default long freeObservations() {
    return pass(View.ORIGINAL).observations();
  }

  /**
   * ΣF⁴ for the matrix F that takes the periods to those estimated on, which hides their kurtosis.
   */
  default double fourthPowers() {
    return freePeriods();
  }

  /** What takes a squared residual up to the size of a squared error. */
  default double squaresLost() {
    return (double) pass(View.ORIGINAL).periods() / freePeriods();
  }

  /**
   * The rank of an intercept and of the sets of effects that nest in none of these; 0 without
   * effects.
   */
  default long rankOutside(List<Clusters> ways) {
    return 0;
  }

  default boolean absorbsConstant() {
    return false;
  }

  default boolean centresPeriods() {
    return false;
  }

  default DescribedColumn net(DescribedColumn column) {
    return column;
  }

  default List<DescribedColumn> net(List<? extends DescribedColumn> columns) {
    return columns.stream().map(this::net).toList();
  }

  /** The one pass that turns these columns, net of the effects, into short ones. */
  default ShortColumns compress(List<? extends DescribedColumn> wanted, Workers workers) {
    List<DescribedColumn> distinct = List.copyOf(new LinkedHashSet<>(wanted));
    List<DescribedColumn> columns = net(distinct);
    Pass.Adder adder =
        (block, sum) -> {
          block.forEach(period -> sum.add(period.matrix(columns), block.workers()));
          return List.of();
        };
    Pass pass = pass(View.ESTIMATED);
    Optional<List<double[]>> quick = pass.compressQuickly(columns, !absorbsConstant(), workers);
    return new ShortColumns(
        this,
        distinct,
        quick.isPresent()
            ? quick.get()
            : pass.compress(adder, !absorbsConstant(), workers).columns());
  }

  /** The same for distinct columns of a likelihood, where I - λM may yet act on the effects. */
  default Filterable compressForFilter(
      List<SeriesColumn> columns, Optional<LagOperator> m, Workers workers) {
    return new Filterable(compress(columns, workers), ShortFilter.PLAIN);
  }

  /**
   * Each column's unit means, with the weight of all periods, if the pass removes them but the
   * model keeps them.
   */
  default List<double[]> keptMeans(List<SeriesColumn> columns, Workers workers) {
    return List.of();
  }

  /**
   * u less the effects that suit the errors' filter. Under random effects, a share of each unit's
   * mean stays.
   */
  default PeriodVector withoutEffects(
      Combination u, Filter errors, double keptShare, Workers workers) {
    return period -> period.values(u);
  }

  /** e = B times that. θ is the share of each unit's mean that stays in its errors. */
  default PeriodVector errors(Combination u, Filter b, double theta, Workers workers) {
    PeriodVector net = withoutEffects(u, b, theta, workers);
    return period -> b.apply(net.in(period), false, period.workers);
  }

  /** By unit; empty if there are none. */
  default double[] unitEffects(Combination u, Filter errors, double theta, Workers workers) {
    return new double[0];
  }

  /** By period; empty if there are none. Beside unit effects, they sum to zero. */
  default double[] periodEffects(Combination u, Filter errors, Workers workers) {
    return new double[0];
  }

  /** By the name of each set. */
  default Map<String, AbsorbedEffects> absorbedEffects(Combination u) {
    return Map.of();
  }
}
