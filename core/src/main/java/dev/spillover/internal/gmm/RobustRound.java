package dev.spillover.internal.gmm;

import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.ShortColumns;
import dev.spillover.internal.linear.Sandwich;
import dev.spillover.internal.parallel.Workers;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One round of GMM on a cross-section, with Ω estimated under heteroskedasticity. It works around
 * the start, in an orthonormal basis of Z, so that the cross-products lose no digits.
 *
 * @param v the long columns y and then Z
 * @param instruments linearly independent
 */
record RobustRound(
    ShortColumns columns, List<double[]> v, List<double[]> instruments, Workers workers) {
  /** One quadratic moment: P times each column of V, and the moment's variance. */
  record Quadratic(List<double[]> products, double variance) {}

  /** The residuals are those at the start. */
  GmmSolution from(double[] start, double[] residuals, List<Quadratic> quadratic) {
    List<double[]> rotation = LeastSquares.on(columns.of(v.subList(1, v.size()))).inverseTriangle();
    List<double[]> own = recentred(v, start, rotation);
    LeastSquares basis = LeastSquares.on(columns.of(instruments));
    Moments moments =
        new Moments(
            quadratic.stream()
                .map(moment -> Moments.form(own, recentred(moment.products, start, rotation)))
                .toList(),
            basis.orthonormalBasis().stream().map(q -> Vectors.dots(own, q)).toList());
    double[][] quadraticVariance = new double[quadratic.size()][quadratic.size()];
    IntStream.range(0, quadratic.size())
        .forEach(j -> quadraticVariance[j][j] = quadratic.get(j).variance);
    double[][] linearVariance =
        Sandwich.of(
            instruments, basis.inverseTriangle().toArray(new double[0][]), residuals, workers);
    GmmSolution local =
        GmmSolution.of(
            moments.weightedBy(quadraticVariance, linearVariance), new double[start.length]);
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

  /** [y - Z start, Z rotation], on short columns. */
  private List<double[]> recentred(List<double[]> yz, double[] start, List<double[]> rotation) {
    double[] y = columns.of(yz.get(0));
    List<double[]> z = columns.of(yz.subList(1, yz.size()));
    return Stream.concat(
            Stream.of(Vectors.plusScaled(y, -1, Vectors.combine(y.length, z, start))),
            rotation.stream().map(direction -> Vectors.combine(y.length, z, direction)))
        .toList();
  }
}
