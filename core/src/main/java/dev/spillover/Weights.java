package dev.spillover;

import dev.spillover.internal.data.Labels;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Nulls;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.weights.WeightsAssembly;
import dev.spillover.internal.weights.WeightsByPeriod;
import java.util.List;
import java.util.Map;

/**
 * A spatial weights matrix W over labelled units, with no negative entry and an empty diagonal.
 *
 * <p>It is immutable and safe to share between threads. It keeps its ordering, symbolic analysis
 * and eigenvalues once they are computed, so use the same object for each fit.
 */
public interface Weights {
  /**
   * Weights from compressed sparse rows, with the ids 0 to n - 1. Unit i has the links from {@code
   * rowStart[i]} up to {@code rowStart[i + 1]}, in any order. The arrays are copied.
   *
   * @throws SpilloverException if the arrays do not fit together or a value is negative
   */
  static Weights fromCsr(int[] rowStart, int[] columns, double[] values) {
    Nulls.refuse(rowStart, "rowStart");
    Nulls.refuse(columns, "columns");
    Nulls.refuse(values, "values");
    return WeightsAssembly.fromCsr(
            Labels.counting(0, Math.max(0, rowStart.length - 1)), rowStart, columns, values)
        .withOrigin(Units.Origin.CALLERS_ROWS);
  }

  /** The same with an id for each row. */
  static Weights fromCsr(List<String> ids, int[] rowStart, int[] columns, double[] values) {
    Nulls.refuse(ids, "ids");
    Nulls.refuse(rowStart, "rowStart");
    Nulls.refuse(columns, "columns");
    Nulls.refuse(values, "values");
    return WeightsAssembly.fromCsr(Labels.of(ids), rowStart, columns, values);
  }

  /**
   * Weights from a list of links. A row of the data whose id is in none of them is an island.
   *
   * @throws SpilloverException if the lengths differ or a value is negative
   */
  static Weights fromEdges(List<String> from, List<String> to, double[] values) {
    Nulls.refuse(from, "from");
    Nulls.refuse(to, "to");
    Nulls.refuse(values, "values");
    return WeightsAssembly.fromEdges(from, to, values);
  }

  /**
   * Weights that change, for a panel. The keys are the periods as the data spells them, and each
   * period has its own units.
   *
   * <p>{@link #ids}, {@link #size} and {@link #linkCount} count each unit and link that any period
   * has. {@link #normalized} and {@link #higherOrder} apply to every period. {@link #lag}, {@link
   * #operator} and {@link #logDeterminant} need one matrix, and refuse these.
   *
   * @throws SpilloverException if there is no period, or the periods are normalised in different
   *     ways
   */
  static Weights byPeriod(Map<String, Weights> weights) {
    Nulls.refuse(weights, "weights");
    return WeightsByPeriod.of("the map of periods", weights);
  }

  /**
   * The number of units. Islands that a list of links leaves out are added only when data is
   * joined.
   */
  int size();

  /** The number of entries that are not zero. */
  int linkCount();

  /** The units' ids, in the order that {@link #lag} and {@link #operator} use. */
  List<String> ids();

  /** How the original values were scaled. */
  Normalization normalization();

  /** The original values, scaled in this way in place of the present one. */
  Weights normalized(Normalization normalization);

  /** Short for {@code normalized(Normalization.ROW)}. */
  default Weights rowNormalized() {
    return normalized(Normalization.ROW);
  }

  /** Links of weight 1 to the units whose shortest chain of links has from so many to so many. */
  Weights higherOrder(int least, int most);

  /** What was odd about the input, such as links from a unit to itself. Each fit repeats them. */
  List<String> warnings();

  /** W x, for one value a unit. */
  default double[] lag(double[] x) {
    return lag(x, 1);
  }

  /** (I_T ⊗ W) x, for a panel that holds one period after another, on all processors. */
  default double[] lag(double[] panel, int periods) {
    return lag(panel, periods, Runtime.getRuntime().availableProcessors());
  }

  /** The same on this many threads. */
  double[] lag(double[] panel, int periods, int threads);

  /** Products and solves that write into the caller's arrays, unlike {@link #lag}. */
  default WeightsOperator operator() {
    throw InputFault.FOREIGN_WEIGHTS.error();
  }

  /** log det(I - ρW), exactly. */
  default LogDeterminant logDeterminant() {
    return logDeterminant(LogDeterminantMethod.AUTO);
  }

  /** log det(I - ρW) by this method. */
  LogDeterminant logDeterminant(LogDeterminantMethod method);
}
