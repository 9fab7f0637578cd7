package dev.spillover.internal.estimate.gmm;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.WeightingMatrix;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.text.ModelFault;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The minimum of h'h for weighted moments h: the one GMM engine. The objective is a quartic
 * polynomial, so Newton's method has its exact Hessian. Gauss-Newton steps, which alone can take
 * thousands of iterations, serve only where that is indefinite.
 *
 * @param covariance (D'Ω⁻¹D)⁻¹
 * @param objective the overidentification statistic, with {@code df} degrees of freedom
 */
public record GmmSolution(double[] theta, double[][] covariance, double objective, int df) {
  private static final int MOST_STEPS = 500;

  /** A step's squared length in standard errors: below this it ends the search. */
  private static final double SETTLED = 1e-16;

  /** Shorter steps change the objective by less than its rounding, and are taken untested. */
  private static final double TESTABLE = 1e-9;

  /** The nearest minimum to the start. The moments come from {@link Moments#weightedBy}. */
  public static GmmSolution of(Moments weighted, double[] start) {
    double[] theta = start;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      double[] h = weighted.at(theta);
      List<double[]> derivatives = weighted.derivatives(theta);
      double[][] information = DenseProducts.inner(derivatives);
      WeightingMatrix gaussNewton = new WeightingMatrix(information);
      if (!gaussNewton.hasFullRank()) {
        throw ModelFault.FLAT_MOMENTS.error();
      }
      double[] gradient = Vectors.dots(derivatives, h);
      WeightingMatrix newton = new WeightingMatrix(hessian(weighted, h, information));
      double[] step = (newton.hasFullRank() ? newton : gaussNewton).solve(gradient);
      double objective = Vectors.dot(h, h);
      double gain = Vectors.dot(step, gradient) / (1 + objective);
      while (gain > TESTABLE
          && !(weighted.objective(Vectors.plusScaled(theta, -1, step)) < objective)) {
        Vectors.scale(step, 0.5);
        gain /= 2;
      }
      theta = Vectors.plusScaled(theta, -1, step);
      if (gain < SETTLED) {
        return new GmmSolution(
            theta,
            LeastSquares.on(weighted.derivatives(theta)).inverseGram(1),
            weighted.objective(theta),
            weighted.count() - theta.length);
      }
    }
    throw new ArithmeticException("the GMM objective did not settle in " + MOST_STEPS + " steps");
  }

  /** Half the Hessian: D'D, plus each quadratic moment times its own second derivative. */
  private static double[][] hessian(Moments weighted, double[] h, double[][] information) {
    double[][] hessian = new double[information.length][];
    for (int i = 0; i < hessian.length; i++) {
      hessian[i] = information[i].clone();
      for (int moment = 0; moment < weighted.quadratic().size(); moment++) {
        double[] row = weighted.quadratic().get(moment)[i + 1];
        Vectors.addScaled(hessian[i], 2 * h[moment], Arrays.copyOfRange(row, 1, row.length));
      }
    }
    return hessian;
  }

  Optional<TestResult> overidentification() {
    return TestStatistic.overidentification("Hansen", objective, df);
  }
}
