package dev.spillover.internal.ml;

import dev.spillover.ModelType;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Problem;
import dev.spillover.internal.design.Regressor;
import dev.spillover.internal.design.ShortColumns;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** The one pass over the data that a likelihood, its tests and sigma2Trace all work from. */
final class LikelihoodColumns {
  final ShortColumns columns;
  final List<Regressor> regressors;

  private final Problem problem;
  private final double[] y;

  LikelihoodColumns(Problem problem) {
    this.problem = problem;
    Specification spec = problem.spec();
    Workers workers = problem.workers();
    y = problem.design().response();
    List<double[]> x = Regressor.valuesOf(problem.design().regressors());
    List<double[]> unfiltered = new ArrayList<>(x);
    unfiltered.add(y);
    if (spec.hasLag()) {
      unfiltered.add(problem.lag().of(y, workers));
    }
    List<List<double[]>> groups = new ArrayList<>(List.of(unfiltered));
    if (spec.hasError()) {
      groups.add(problem.errorLag().of(unfiltered, workers));
    } else {
      groups.add(problem.lag().transposedOf(x, workers));
    }
    if (spec.type == ModelType.SDM) {
      groups.add(
          problem
              .lag()
              .of(Regressor.valuesOf(Regressor.unlagged(problem.design().regressors())), workers));
    }
    columns = new ShortColumns(groups, workers);
    regressors = columns.independent(problem.design(), problem.notes());
  }

  /** The sum of squares of a model on these regressors, with or without each spatial parameter. */
  SumOfSquares squares(List<Regressor> chosen, boolean lag, boolean error) {
    List<double[]> x = Regressor.valuesOf(chosen);
    double[] zeros = new double[columns.of(y).length];
    double[] wy = lag ? problem.lag().of(y, problem.workers()) : y;
    UnaryOperator<double[]> timesM =
        column -> error ? columns.of(problem.errorLag().of(column, problem.workers())) : zeros;
    return new SumOfSquares(
        problem.size(),
        columns.of(x),
        x.stream().map(timesM).toList(),
        columns.of(y),
        timesM.apply(y),
        lag ? columns.of(wy) : zeros,
        lag ? timesM.apply(wy) : zeros);
  }

  /** Whether sdm holds the lag of every column of sem, the intercept's too, and so nests it. */
  boolean nestsErrorModel() {
    LeastSquares basis = LeastSquares.on(columns.of(Regressor.valuesOf(regressors)));
    return columns
        .of(problem.lag().of(Regressor.valuesOf(Regressor.unlagged(regressors)), problem.workers()))
        .stream()
        .allMatch(lag -> ShortColumns.spans(basis, lag));
  }

  /** ‖A‖² - ‖Q'A‖², for A = I - ρW and an orthonormal basis Q of X. */
  double traceDivisor(double rho) {
    List<double[]> x = Regressor.valuesOf(regressors);
    List<double[]> transposed = columns.of(problem.lag().transposedOf(x, problem.workers()));
    List<double[]> filtered = Vectors.plusScaled(columns.of(x), -rho, transposed);
    double divisor = problem.size() + rho * rho * problem.lag().network().operator().squaredNorm();
    for (double[] combination : LeastSquares.on(columns.of(x)).inverseTriangle()) {
      double[] column = Vectors.combine(filtered.get(0).length, filtered, combination);
      divisor -= Vectors.dot(column, column);
    }
    return divisor;
  }
}
