package dev.spillover.internal.ml;

import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.result.Estimation;
import java.util.List;

/**
 * e'e for e = (I - λM)(y - ρWy - Xβ) at the best β, on short columns. The lags that a model lacks
 * are zero.
 */
record SumOfSquares(
    int observations,
    List<double[]> x,
    List<double[]> mx,
    double[] y,
    double[] my,
    double[] wy,
    double[] mwy) {
  /** The regression at one λ, where e'e is a parabola in ρ. */
  final class Slice {
    private final LeastSquares regression;
    private final double[] response;
    private final double[] lagged;
    private final double steepness;
    private final double bestRho;
    private final double least;

    private Slice(double lambda) {
      regression = LeastSquares.on(Vectors.plusScaled(x, -lambda, mx));
      response = Vectors.plusScaled(y, -lambda, my);
      lagged = Vectors.plusScaled(wy, -lambda, mwy);
      double[] own = regression.residual(response);
      double[] direction = regression.residual(lagged);
      steepness = Vectors.dot(direction, direction);
      bestRho = steepness == 0 ? 0 : Vectors.dot(own, direction) / steepness;
      Vectors.addScaled(own, -bestRho, direction);
      least = Vectors.dot(own, own);
    }

    double at(double rho) {
      return least + steepness * (rho - bestRho) * (rho - bestRho);
    }

    double[] beta(double rho) {
      return regression.coefficients(Vectors.plusScaled(response, -rho, lagged));
    }

    /** The log-likelihood without its log-determinants. */
    double logLikelihood(double rho) {
      return Estimation.normalLogLikelihood(at(rho), observations);
    }

    double slopeInRho(double rho) {
      return -observations * steepness * (rho - bestRho) / at(rho);
    }

    /** β is at its best, so its own change with λ does not count. */
    double slopeInLambda(double rho) {
      double[] e = regression.residual(Vectors.plusScaled(response, -rho, lagged));
      double[] laggedError = Vectors.plusScaled(my, -rho, mwy);
      Vectors.addScaled(laggedError, -1, Vectors.combine(e.length, mx, beta(rho)));
      return observations * Vectors.dot(e, laggedError) / at(rho);
    }
  }

  Slice at(double lambda) {
    return new Slice(lambda);
  }
}
