package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.SymmetricEigen;
import dev.spillover.internal.estimate.LocalMaxima;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The likelihood at one λ, maximised over β and θ = 1/√(1 + Tφ). The regressors are rotated until
 * they are orthogonal both among the units' means and within the units. Each θ then costs k
 * operations, which pays for searching all its range: the likelihood can have two peaks there.
 */
final class RandomEffectsSlice implements SumOfSquares.Slice {
  private static final double LEAST_THETA = 1e-8;

  private final SumOfSquares squares;
  private final double lambda;
  private final int between;
  private final List<double[]> basis;

  /** Each basis column's sum of squares among the means, and within the units. */
  private final double[] amongMeans;

  private final double[] withinUnits;
  private final double[] response;
  private final double[] lagged;

  RandomEffectsSlice(SumOfSquares squares, double lambda) {
    this.squares = squares;
    this.lambda = lambda;
    between = squares.filtering().between();
    LeastSquares pooled = LeastSquares.on(squares.filteredX(lambda, 1));
    response = pooled.residual(squares.filtering().apply(squares.y(), lambda, 1));
    lagged = pooled.residual(squares.filtering().apply(squares.wy(), lambda, 1));
    List<double[]> q = pooled.orthonormalBasis();
    basis =
        DenseProducts.combine(
            response.length,
            q,
            SymmetricEigen.vectors(DenseProducts.inner(q.stream().map(this::means).toList())));
    amongMeans =
        basis.stream().map(this::means).mapToDouble(part -> Vectors.dot(part, part)).toArray();
    withinUnits =
        basis.stream().map(this::deviations).mapToDouble(part -> Vectors.dot(part, part)).toArray();
  }

  private double[] means(double[] column) {
    return Arrays.copyOf(column, between);
  }

  private double[] deviations(double[] column) {
    return Arrays.copyOfRange(column, between, column.length);
  }

  /** The regression at one ρ and its best θ. */
  private final class AtRho {
    final double rho;
    final double[] pooled;
    final double[] products;
    final double pooledAmong;
    final double pooledWithin;
    final double theta;

    AtRho(double rho) {
      this.rho = rho;
      pooled = Vectors.plusScaled(response, -rho, lagged);
      double[] means = means(pooled);
      products = basis.stream().mapToDouble(column -> Vectors.dot(means, column)).toArray();
      pooledAmong = Vectors.dot(means, means);
      pooledWithin = Vectors.dot(deviations(pooled), deviations(pooled));
      theta =
          Arrays.stream(LocalMaxima.of(this::slope, LEAST_THETA, 1))
              .boxed()
              .max(Comparator.comparingDouble(this::logLikelihood))
              .orElseThrow();
    }

    private double coefficient(int j, double at) {
      return (at * at - 1) * products[j] / (withinUnits[j] + at * at * amongMeans[j]);
    }

    /** Has the sign of the likelihood's slope in θ. */
    private double slope(double at) {
      double among = pooledAmong;
      double within = pooledWithin;
      for (int j = 0; j < products.length; j++) {
        double gamma = coefficient(j, at);
        among += gamma * (gamma * amongMeans[j] - 2 * products[j]);
        within += gamma * (gamma * withinUnits[j] + 2 * products[j]);
      }
      return within - (squares.extent().periods() - 1) * at * at * among;
    }

    /** The errors, of which the means are multiplied by θ so many times. */
    double[] errors(double at, int power) {
      double[] e = pooled.clone();
      for (int j = 0; j < products.length; j++) {
        Vectors.addScaled(e, -coefficient(j, at), basis.get(j));
      }
      double scale = Math.pow(at, power);
      for (int i = 0; i < between; i++) {
        e[i] *= scale;
      }
      return e;
    }

    double logLikelihood(double at) {
      double[] e = errors(at, 1);
      return squares.extent().logLikelihood(Vectors.dot(e, e), rho, lambda, at);
    }
  }

  @Override
  public double logLikelihood(double rho) {
    AtRho best = new AtRho(rho);
    return best.logLikelihood(best.theta);
  }

  @Override
  public double slopeInRho(double rho) {
    AtRho best = new AtRho(rho);
    double[] e = best.errors(best.theta, 1);
    return squares
        .extent()
        .slope(Vectors.dot(best.errors(best.theta, 2), lagged), Vectors.dot(e, e), rho);
  }

  @Override
  public SumOfSquares.Regression regression(double rho) {
    return squares.new Regression(lambda, new AtRho(rho).theta);
  }
}
