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
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The one pass over the data that a likelihood, its tests and sigma2Trace all work from. */
final class LikelihoodColumns {
  final ShortColumns columns;
  final List<Regressor> regressors;

  private final Problem problem;
  private final double[] y;

  /** W' times each regressor, for sar and sdm. */
  private final IdentityHashMap<double[], double[]> transposedLags = new IdentityHashMap<>();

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
      List<double[]> transposed = problem.lag().times(x, true, workers);
      IntStream.range(0, x.size()).forEach(j -> transposedLags.put(x.get(j), transposed.get(j)));
      groups.add(transposed);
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
    List<double[]> transposed =
        columns.of(
            x.stream().map(column -> Objects.requireNonNull(transposedLags.get(column))).toList());
    List<double[]> filtered = Vectors.plusScaled(columns.of(x), -rho, transposed);
    double[] weights = problem.lag().network().operator().matrix().values();
    double divisor = problem.size() + rho * rho * Vectors.dot(weights, weights);
    for (double[] combination : LeastSquares.on(columns.of(x)).inverseTriangle()) {
      double[] column = Vectors.combine(filtered.get(0).length, filtered, combination);
      divisor -= Vectors.dot(column, column);
    }
    return divisor;
  }
}
