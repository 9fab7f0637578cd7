package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.Gram;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.spectral.DirectResolvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The covariance V M V of a likelihood's estimates where a unit's errors may follow any pattern
 * over time. V is the inverse information, and M the variance of the scores. A score is e'g + Σ
 * e[t]'F e[t], and F is taken net of σ²'s own, so that σ² needs no row.
 */
final class UnitSandwich {
  private static final double SOLVE_ACCURACY = 1e-8;

  private final Problem problem;
  private final LikelihoodColumns data;
  private final Point at;
  private final Workers workers;
  private final int units;

  /** By period. */
  private final List<double[]> errors;

  /** Each unit's sum of squares, less the mean of those. */
  private final double[] squares;

  /** The mean over pairs of units of (Σ eᵢeⱼ)². */
  private final double ofPairs;

  UnitSandwich(Problem problem, LikelihoodColumns data, Point at) {
    this.problem = problem;
    this.data = data;
    this.at = at;
    workers = problem.workers();
    units = problem.raw().units();
    errors = byPeriod(problem.effects().errors(data.disturbance(at), at.errorFilter(), 1, workers));
    squares = productsWithErrors(errors);
    double all =
        Stream.of(
                Gram.of(
                    TallMatrix.of(errors.size() <= units ? errors : Vectors.transpose(errors)),
                    workers))
            .mapToDouble(row -> Vectors.dot(row, row))
            .sum();
    ofPairs = (all - Vectors.dot(squares, squares)) / units / (units - 1.0);
    Vectors.centre(squares);
  }

  private List<double[]> byPeriod(Projection.PeriodVector vector) {
    return problem
        .effects()
        .pass(Projection.View.ORIGINAL)
        .run(block -> block.map(vector::in), workers)
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** For each unit, the sum over the periods. */
  private double[] productsWithErrors(List<double[]> series) {
    double[] sums = new double[units];
    for (int t = 0; t < series.size(); t++) {
      double[] e = errors.get(t);
      double[] other = series.get(t);
      for (int unit = 0; unit < units; unit++) {
        sums[unit] += e[unit] * other[unit];
      }
    }
    return sums;
  }

  /** How many times the variance of e'We exceeds that of errors with no pattern. */
  double inflation() {
    return ofPairs / problem.effects().freePeriods() / (at.sigma2() * at.sigma2());
  }

  double[][] covariance(Information information) {
    List<double[]> scores = new ArrayList<>(ofRegressors());
    int k = scores.size();
    List<double[]> diagonals = at.spatial().stream().map(this::diagonal).toList();
    for (int a = 0; a < diagonals.size(); a++) {
      double[] own = Vectors.product(diagonals.get(a), squares);
      scores.add(a == 0 && at.lag().isPresent() ? Vectors.plusScaled(own, 1, ofMean()) : own);
    }
    double[][] v = information.covariance;
    double[][] covariance = DenseProducts.inner(DenseProducts.combine(units, scores, List.of(v)));
    double[][] onDiagonal = Vectors.innerProducts(diagonals);
    for (int i = 0; i < v.length; i++) {
      for (int a = 0; a < diagonals.size(); a++) {
        for (int b = 0; b < diagonals.size(); b++) {
          Vectors.addScaled(
              covariance[i],
              v[i][k + a] * ofPairs * (information.ofOnePeriod[a][b] - 2 * onDiagonal[a][b]),
              v[k + b]);
        }
      }
      Vectors.scale(covariance[i], units / (units - 1.0) / (at.sigma2() * at.sigma2()));
    }
    return covariance;
  }

  /** Each unit's sum of e times D(BX). */
  private List<double[]> ofRegressors() {
    List<DescribedColumn> x =
        problem
            .effects()
            .net(
                data.regressors.rightSide().stream()
                    .<DescribedColumn>map(
                        column ->
                            at.error().isEmpty()
                                ? column
                                : column.filtered(problem.form().errorWeights(), at.lambda()))
                    .toList());
    if (x.isEmpty()) {
      return List.of();
    }
    List<double[]> e = errors;
    double[] sums =
        problem
            .effects()
            .pass(Projection.View.ORIGINAL)
            .sum(
                block -> {
                  double[] own = new double[Math.multiplyExact(units, x.size())];
                  block.forEach(
                      period -> {
                        double[] scales = e.get(period.index());
                        period
                            .matrix(x)
                            .forBlocks(
                                period.workers,
                                (first, count, rows) -> {
                                  for (int entry = 0; entry < count * x.size(); entry++) {
                                    own[first * x.size() + entry] +=
                                        rows[entry] * scales[first + entry / x.size()];
                                  }
                                });
                      });
                  return own;
                },
                workers);
    return IntStream.range(0, x.size())
        .mapToObj(
            j -> IntStream.range(0, units).mapToDouble(unit -> sums[unit * x.size() + j]).toArray())
        .toList();
  }

  /** Each unit's sum of e times D(BGXβ). */
  private double[] ofMean() {
    List<SeriesColumn> columns = SlopePass.ofMean(data);
    if (columns.isEmpty()) {
      return new double[units];
    }
    Combination mean =
        new Combination(columns, Arrays.copyOf(Vectors.append(at.beta(), 1), columns.size()));
    Filter lag = at.lag().orElseThrow().filter();
    List<double[]> g =
        RowMatrix.mapColumns(
            byPeriod(period -> period.values(mean)),
            means ->
                at.errorFilter()
                    .apply(lag.timesG(means, false, SOLVE_ACCURACY, workers), false, workers));
    if (problem.effects().centresPeriods()) {
      g.forEach(Vectors::centre);
    }
    return productsWithErrors(g);
  }

  /** That of JGJ, less its mean. */
  private double[] diagonal(SpatialParameter parameter) {
    Filter filter = parameter.filter();
    double[] diagonal =
        (parameter.inner() instanceof DirectResolvent direct
                ? direct
                : DirectResolvent.of(filter.w().facts(), parameter.value(), workers))
            .diagonalOfG(workers)
            .clone();
    if (problem.effects().centresPeriods()) {
      // G1 is constant, and goes with the mean.
      Vectors.addScaled(diagonal, -1.0 / units, filter.solve(filter.w().sums(true), true, workers));
    }
    Vectors.centre(diagonal);
    return diagonal;
  }
}
