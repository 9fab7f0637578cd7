package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.effects.ColumnAndLag;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.effects.ShortFilter;
import java.util.List;

/** e'e for e = (I - λM)(y - ρWy - Xβ), on short columns. The lags that a model lacks are zero. */
public record SumOfSquares(
    EffectiveSample extent,
    ShortFilter filtering,
    Equation regressors,
    List<ColumnAndLag> x,
    ColumnAndLag y,
    ColumnAndLag wy) {

  /**
   * At one λ and the best of all else: {@link EffectiveSample#logLikelihood} as a function of ρ.
   */
  interface Slice {
    double logLikelihood(double rho);

    double slopeInRho(double rho);

    Regression regression(double rho);
  }

  /** The regression at one λ and θ, where e'e is a parabola in ρ. */
  public final class Regression implements Slice {
    final double theta;
    private final double lambda;
    private final LeastSquares basis;
    private final double[] response;
    private final double[] lagged;
    private final double steepness;
    private final double bestRho;
    private final double least;

    Regression(double lambda, double theta) {
      this.lambda = lambda;
      this.theta = theta;
      basis = LeastSquares.on(filteredX(lambda, theta));
      response = filtering.apply(y, lambda, theta);
      lagged = filtering.apply(wy, lambda, theta);
      double[] own = basis.residual(response);
      double[] direction = basis.residual(lagged);
      steepness = Vectors.dot(direction, direction);
      bestRho = steepness == 0 ? 0 : Vectors.dot(own, direction) / steepness;
      Vectors.addScaled(own, -bestRho, direction);
      least = Vectors.dot(own, own);
    }

    double at(double rho) {
      return least + steepness * (rho - bestRho) * (rho - bestRho);
    }

    /**
     * The curvature in ρ of the likelihood without its log-determinant, at ρ = 0 where e'e is no
     * smaller than at the peak.
     */
    double information() {
      return (double) extent.observations() * steepness / at(0);
    }

    double[] beta(double rho) {
      return basis.coefficients(Vectors.plusScaled(response, -rho, lagged));
    }

    @Override
    public double logLikelihood(double rho) {
      return extent.logLikelihood(at(rho), rho, lambda, theta);
    }

    @Override
    public double slopeInRho(double rho) {
      return extent.slope(steepness * (bestRho - rho), at(rho), rho);
    }

    @Override
    public Regression regression(double rho) {
      return this;
    }

    /** All else is at its best, so its own change with λ does not count. */
    public double slopeInLambda(double rho) {
      double[] e = basis.residual(Vectors.plusScaled(response, -rho, lagged));
      return extent.slope(
          Vectors.dot(e, filtering.fall(disturbance(beta(rho), rho), lambda, theta)),
          at(rho),
          lambda);
    }
  }

  /** Without random effects. */
  public Regression regression(double lambda) {
    return new Regression(lambda, 1);
  }

  Slice at(double lambda) {
    return extent.random() ? new RandomEffectsSlice(this, lambda) : new Regression(lambda, 1);
  }

  public List<double[]> filteredX(double lambda, double theta) {
    return x.stream().map(each -> filtering.apply(each, lambda, theta)).toList();
  }

  /** u = y - ρWy - Xβ. */
  public ColumnAndLag disturbance(double[] beta, double rho) {
    ColumnAndLag u = y.plus(-rho, wy);
    for (int j = 0; j < beta.length; j++) {
      u = u.plus(-beta[j], x.get(j));
    }
    return u;
  }

  SumOfSquares withoutDurbinTerms() {
    // The lagged regressors come last, since only a static model is tested against simpler ones.
    Equation unlagged = regressors.keeping(each -> !each.isDurbinTerm());
    return new SumOfSquares(
        extent, filtering, unlagged, x.subList(0, unlagged.coefficients().size()), y, wy);
  }

  /** Whether X holds the lag of every unlagged column, the intercept and effects too. */
  boolean holdsAllLags() {
    LeastSquares basis = LeastSquares.on(filteredX(0, 1));
    return filtering.periods() == 0
        && regressors.left().offset().isEmpty()
        && withoutDurbinTerms().x.stream().allMatch(each -> ShortColumns.spans(basis, each.lag()));
  }
}
