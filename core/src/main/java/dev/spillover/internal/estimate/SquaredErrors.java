package dev.spillover.internal.estimate;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.WeightingMatrix;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.LevelProbes;
import dev.spillover.internal.sample.Clusters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Tests whether the variance follows some columns, on an uneven sample that is held in memory.
 * Effects leave row i the share Pᵢᵢ of σ², and make the squares of one level alike. Without effects
 * these are the usual statistics.
 */
public final class SquaredErrors {
  /** The diagonal of P. */
  private final double[] kept;

  /** e² over σ², less that. */
  private final double[] excess;

  /** Each row's level in the largest set, and the levels' sizes; both empty without effects. */
  private final int[] levels;

  private final double[] sizes;

  /**
   * What the other sets leave of a variance. They shrink A by so much for a column that follows
   * their levels, and by more for others.
   */
  private final double scale;

  /** The errors' excess kurtosis. */
  private final double kurtosis;

  /** How far the root of a statistic may be off. */
  private final double slack;

  /**
   * For the errors of all fitted rows, which have lost so many dimensions besides the plain
   * effects.
   */
  public SquaredErrors(Problem problem, double[] e, double lost) {
    LevelProbes probes = problem.probes(LevelProbes.ROUGH);
    kept = probes.diagonal(problem.workers());
    levels = probes.largestSet().orElse(new int[0]);
    sizes = new double[Clusters.countIn(levels)];
    Arrays.stream(levels).forEach(level -> sizes[level]++);
    double free = Vectors.sum(kept);
    double[] squares = Vectors.product(e, e);
    Vectors.scale(squares, free / Vectors.sum(squares));
    excess = Vectors.plusScaled(squares, -1, kept);
    double fourthPowers = levels.length == 0 ? e.length : 0;
    double freeOfLargest = e.length;
    for (double size : sizes) {
      fourthPowers +=
          size == 0 ? 0 : size * Math.pow(1 - 1 / size, 4) + (size - 1) / Math.pow(size, 3);
      freeOfLargest -= Math.min(1, size);
    }
    scale = free / freeOfLargest;
    kurtosis =
        Math.max(
            -2,
            (Vectors.dot(squares, squares) - 3 * Vectors.dot(kept, kept))
                / (Math.pow(scale, 4) * fourthPowers));
    slack = lost / Math.sqrt(free);
  }

  /**
   * Breusch and Pagan's test and then Koenker's, on a cross-section; none if no regressor varies.
   */
  public List<TestResult> ofRegressors(Problem problem, List<SeriesColumn> x) {
    List<double[]> columns = new ArrayList<>();
    problem
        .raw()
        .run(
            block -> block.map(period -> x.stream().map(period::column).toList()),
            problem.workers())
        .forEach(periods -> periods.forEach(columns::addAll));
    List<double[]> directions = directions(columns);
    Explained normal = explained(directions, 0);
    return Heteroskedasticity.named(
        normal.statistic, explained(directions, kurtosis).statistic, normal.df);
  }

  /** On the diagonal of WW'; nothing where that is constant. */
  public Optional<TestResult> byLinks(double[] diagonal) {
    return Optional.of(explained(directions(List.of(diagonal)), kurtosis))
        .filter(found -> found.df > 0)
        .map(found -> Heteroskedasticity.byLinks(found.statistic));
  }

  private record Explained(double statistic, int df) {}

  /**
   * Less their means, as far as the rows with a residual vary in them. Files carry six digits or
   * more.
   */
  private List<double[]> directions(List<double[]> columns) {
    List<double[]> directions = new ArrayList<>();
    for (double[] column : columns) {
      double mean = Vectors.dot(column, kept) / Vectors.sum(kept);
      double[] centred = Arrays.stream(column).map(value -> value - mean).toArray();
      if (Vectors.dot(centred, mixed(centred)) > 1e-10 * Vectors.dot(column, column)) {
        directions.add(centred);
      }
    }
    return directions;
  }

  /** The variance of C'e² is 2C'AC + κC'A²C, where A holds the squares of P's entries. */
  private Explained explained(List<double[]> directions, double kappa) {
    if (directions.isEmpty()) {
      return new Explained(0, 0);
    }
    double[][] variance = new double[directions.size()][];
    for (int j = 0; j < variance.length; j++) {
      double[] once = mixed(directions.get(j));
      variance[j] =
          Vectors.dots(directions, Vectors.plusScaled(Vectors.scaled(once, 2), kappa, mixed(once)));
    }
    WeightingMatrix weighting = new WeightingMatrix(variance);
    double root = Vectors.norm(weighting.whiten(Vectors.dots(directions, excess)));
    return new Explained(Math.pow(Math.max(0, root - slack), 2), weighting.rank());
  }

  /** A times a column. Within a level of m rows, A is (1 - 2/m)I + 11'/m². */
  private double[] mixed(double[] column) {
    if (levels.length == 0) {
      return column;
    }
    double[] sums = new double[sizes.length];
    for (int row = 0; row < column.length; row++) {
      sums[levels[row]] += column[row];
    }
    double[] mixed = new double[column.length];
    for (int row = 0; row < column.length; row++) {
      double size = sizes[levels[row]];
      mixed[row] = scale * ((1 - 2 / size) * column[row] + sums[levels[row]] / (size * size));
    }
    return mixed;
  }
}
