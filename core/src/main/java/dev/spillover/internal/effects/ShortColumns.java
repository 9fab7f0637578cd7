package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Short stand-ins for a fit's long columns, net of its effects, with the same inner products. Entry
 * 0 of each carries its mean. The one rank check is here too.
 */
public final class ShortColumns {
  /** A column is spanned if this little of its variation is left, as in R. */
  private static final double SPANNED = 1e-7;

  /** Or if what is left is only the rounding of its mean. */
  private static final double ROUNDING = 1e-14;

  /**
   * A column this far below its series is only the rounding of values that the effects absorbed.
   */
  private static final double ABSORBED = 1e-13;

  private final Projection effects;
  private final Map<DescribedColumn, double[]> standIns = new LinkedHashMap<>();

  ShortColumns(
      Projection effects, List<? extends DescribedColumn> columns, List<double[]> compressed) {
    this.effects = effects;
    for (int j = 0; j < columns.size(); j++) {
      double[] standIn = compressed.get(j);
      boolean absorbed =
          effects.absorbsConstant()
              && columns.get(j) instanceof SeriesColumn column
              && Vectors.norm(standIn) <= ABSORBED * largestNorm(column);
      standIns.put(columns.get(j), absorbed ? new double[standIn.length] : standIn);
    }
  }

  private double largestNorm(SeriesColumn column) {
    Pass pass = effects.pass(Projection.View.ORIGINAL);
    double norm = column.series().largest() * Math.sqrt((double) pass.observations());
    for (int a : column.lags()) {
      norm *= pass.unitsIn(0).weights().get(a).facts().rowSums().greatest();
    }
    return norm;
  }

  /** The same columns after a further projection. */
  public ShortColumns map(UnaryOperator<double[]> projection) {
    return new ShortColumns(
        effects,
        List.copyOf(standIns.keySet()),
        standIns.values().stream().map(projection).toList());
  }

  public double[] of(DescribedColumn column) {
    double[] standIn = standIns.get(column);
    if (standIn == null) {
      throw new IllegalArgumentException("the pass was not asked for " + column);
    }
    return standIn;
  }

  public double[] of(Combination combination) {
    List<double[]> parts = of(combination.columns());
    return Vectors.combine(parts.get(0).length, parts, combination.weights());
  }

  public List<double[]> of(List<? extends DescribedColumn> columns) {
    return columns.stream().map(this::of).toList();
  }

  /** Whether the basis spans this short column, whatever its scale and mean. */
  public static boolean spans(LeastSquares basis, double[] column) {
    return Vectors.norm(basis.residual(column)) <= negligible(column);
  }

  private static double negligible(double[] column) {
    return SPANNED * Vectors.norm(Arrays.copyOfRange(column, 1, column.length))
        + ROUNDING * Vectors.norm(column);
  }

  /** Adds a short column to a basis that does not span it, and says whether it did. */
  public static boolean extend(LeastSquares basis, double[] column) {
    return extendByEach(basis, List.of(column)).get(0);
  }

  /** The same for each in turn. */
  public static BitSet extendByEach(LeastSquares basis, List<double[]> columns) {
    return basis.extend(columns, ShortColumns::negligible);
  }

  /** The same for described columns. It returns those that it added. */
  public <C extends DescribedColumn> List<C> extend(LeastSquares basis, List<C> columns) {
    return extendByEach(basis, of(columns)).stream().mapToObj(columns::get).toList();
  }

  /**
   * The equation without the regressors that the effects and earlier ones span. A warning names
   * them, and the others join the span.
   */
  public Equation independent(Equation equation, LeastSquares span, Notes notes) {
    Warning dropped =
        effects.absorbsConstant() ? Warning.REGRESSOR_ABSORBED : Warning.REGRESSOR_DROPPED;
    List<Equation.Coefficient> kept = new ArrayList<>();
    List<String> spanned = new ArrayList<>();
    BitSet added =
        extendByEach(span, of(equation.keeping(Equation.Coefficient::isRegressor).rightSide()));
    int regressor = 0;
    for (Equation.Coefficient x : equation.coefficients()) {
      if (x.isRegressor() && !added.get(regressor++)) {
        spanned.add(x.name());
      } else {
        kept.add(x);
      }
    }
    if (!spanned.isEmpty()) {
      notes.warn(dropped.of(String.join(", ", spanned)));
    }
    requireError(equation, span);
    return new Equation(equation.formula(), equation.left(), List.copyOf(kept));
  }

  /** Rounding in the data hides a redundant column, but a nearly perfect fit is still a fit. */
  public void requireError(Equation equation, LeastSquares span) {
    double[] y = of(equation.response());
    boolean absorbs = effects.absorbsConstant();
    if (Vectors.norm(span.residual(y)) <= (absorbs ? ABSORBED : ROUNDING) * Vectors.norm(y)) {
      throw (absorbs ? ModelFault.EXACT_FIT_WITH_EFFECTS : ModelFault.EXACT_FIT)
          .error(equation.formula().response().text());
    }
  }
}
