package dev.spillover.internal.estimate.gmm;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.WeightingMatrix;
import dev.spillover.internal.estimate.MomentVariance;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One equation's moments on short columns. It forms cross-products around a point, and rounds work
 * in an orthonormal basis of Z, so that they lose no digits.
 *
 * @param v y and then Z
 * @param products for each quadratic moment, P times each column of V
 * @param instruments an orthonormal basis, in which the linear moments' variance is given too
 */
public record GmmProblem(
    List<double[]> v, List<List<double[]>> products, List<double[]> instruments) {

  private static final double Z = 1.96;

  /** It bounds the widening where the objective is flat, or has another minimum nearby. */
  private static final double LEAST_RISE = 1;

  /** The minimum of g'Ω⁻¹g that is nearest to the start. */
  public GmmSolution round(double[] start, MomentVariance omega) {
    List<double[]> rotation = rotation();
    Moments weighted = around(start, rotation).weightedBy(omega.quadratic(), omega.linear());
    if (start.length == 0) {
      return new GmmSolution(start, new double[0][], weighted.objective(start), weighted.count());
    }
    GmmSolution local = GmmSolution.of(weighted, new double[start.length]);
    UnaryOperator<double[]> back = vector -> Vectors.combine(start.length, rotation, vector);
    double[][] covariance =
        Vectors.transpose(Stream.of(local.covariance()).map(back).toList()).stream()
            .map(back)
            .toArray(double[][]::new);
    return new GmmSolution(
        Vectors.plusScaled(start, 1, back.apply(local.theta())),
        covariance,
        local.objective(),
        local.df());
  }

  /** The rows of H = (D'Ω⁻¹D)⁻¹D'Ω⁻¹ at θ: how each estimate moves with the moments. */
  public List<double[]> influence(double[] theta, MomentVariance omega) {
    List<double[]> rotation = rotation();
    List<double[]> d = around(theta, rotation).derivatives(new double[theta.length]);
    WeightingMatrix weighting = new WeightingMatrix(omega.whole());
    double[][] covariance =
        LeastSquares.on(d.stream().map(weighting::whiten).toList()).inverseGram(1);
    List<double[]> solved = d.stream().map(weighting::solve).toList();
    return Vectors.transpose(rotation).stream()
        .map(
            row -> Vectors.combine(d.get(0).length, solved, Vectors.dots(List.of(covariance), row)))
        .toList();
  }

  /**
   * What a coefficient's standard error is multiplied by, so that its 95% interval reaches as far
   * as the objective allows. Where the objective is no parabola, it is steepest around the worst
   * estimates.
   */
  double widening(GmmSolution least, MomentVariance omega, int j) {
    double[] along = least.covariance()[j];
    double rise = Z * Z;
    for (double side : new double[] {-Z, Z}) {
      double[] end = Vectors.plusScaled(least.theta(), side / Math.sqrt(along[j]), along);
      double[] others =
          IntStream.range(0, end.length).filter(i -> i != j).mapToDouble(i -> end[i]).toArray();
      GmmProblem held =
          new GmmProblem(
              holding(v, j, end[j]),
              products.stream().map(pv -> holding(pv, j, end[j])).toList(),
              instruments);
      rise = Math.min(rise, held.round(others, omega).objective() - least.objective());
    }
    return Z / Math.sqrt(Math.max(rise, LEAST_RISE));
  }

  /** y and Z where coefficient j has this value. */
  private static List<double[]> holding(List<double[]> yz, int j, double value) {
    List<double[]> rest = new ArrayList<>(yz);
    rest.set(0, Vectors.plusScaled(yz.get(0), -value, rest.remove(j + 1)));
    return rest;
  }

  /** The moments as functions of the change in each coefficient from θ. */
  public Moments around(double[] theta) {
    return around(
        theta,
        IntStream.range(0, theta.length)
            .mapToObj(
                j -> IntStream.range(0, theta.length).mapToDouble(i -> i == j ? 1 : 0).toArray())
            .toList());
  }

  private Moments around(double[] theta, List<double[]> directions) {
    List<double[]> own = recentred(v, theta, directions);
    return new Moments(
        products.stream().map(pv -> Moments.form(own, recentred(pv, theta, directions))).toList(),
        instruments.stream().map(q -> Vectors.dots(own, q)).toList());
  }

  private List<double[]> rotation() {
    return LeastSquares.on(v.subList(1, v.size())).inverseTriangle();
  }

  /** y - Zθ, and then Z times each direction. */
  private static List<double[]> recentred(
      List<double[]> yz, double[] theta, List<double[]> directions) {
    double[] y = yz.get(0);
    List<double[]> z = yz.subList(1, yz.size());
    return Stream.concat(
            Stream.of(Vectors.plusScaled(y, -1, Vectors.combine(y.length, z, theta))),
            directions.stream().map(direction -> Vectors.combine(y.length, z, direction)))
        .toList();
  }
}
