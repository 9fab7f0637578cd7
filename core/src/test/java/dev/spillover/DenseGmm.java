package dev.spillover;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** GMM by Gauss-Newton steps, on half of e'Se for two symmetric forms S, and on Q'e. */
record DenseGmm(Dense y, Dense z, Dense q, List<Dense> forms) {
  static Dense diagonalBlocks(Dense quadratic, Dense linear) {
    int size = 2 + linear.rows();
    return Dense.of(
        size,
        size,
        (a, b) ->
            a < 2 && b < 2 ? quadratic.a[a][b] : a >= 2 && b >= 2 ? linear.a[a - 2][b - 2] : 0);
  }

  /**
   * The estimates, and beside them their covariance, which may be widened for all but the first.
   */
  Dense twoRounds(UnaryOperator<Dense> omega, boolean widened) {
    Dense start = q.times(q.regress(z)).regress(y);
    Dense first = minimum(start, omega.apply(residual(start)).inverse());
    Dense weight = omega.apply(residual(first)).inverse();
    Dense theta = minimum(first, weight);
    Dense d = directions(theta, 1).times(z);
    Dense v = d.transposed().times(weight).times(d).inverse();
    double[] factors =
        IntStream.range(0, v.rows())
            .mapToDouble(
                j -> widened && j > 0 ? widening(theta, weight, j, Math.sqrt(v.a[j][j])) : 1)
            .toArray();
    return theta.beside(
        Dense.of(v.rows(), v.rows(), (i, j) -> v.a[i][j] * factors[i] * factors[j]));
  }

  private double widening(Dense theta, Dense weight, int j, double error) {
    Dense others = Dense.of(z.width() - 1, z.width(), (a, b) -> b == (a < j ? a : a + 1) ? 1 : 0);
    double rise =
        DoubleStream.of(-1.96, 1.96)
            .mapToObj(
                side ->
                    new DenseGmm(
                        y.plus(-theta.a[j][0] - side * error, Dense.columns(z.column(j))),
                        z.times(others.transposed()),
                        q,
                        forms))
            .mapToDouble(
                held ->
                    held.objective(held.minimum(others.times(theta), weight), weight)
                        - objective(theta, weight))
            .min()
            .orElseThrow();
    return Math.max(1, 1.96 / Math.sqrt(Math.max(1, rise)));
  }

  private Dense residual(Dense theta) {
    return y.plus(-1, z.times(theta));
  }

  /** The rows of Se times a share, and then those of Q'. */
  private Dense directions(Dense theta, double share) {
    Dense e = residual(theta);
    return Dense.columns(
            forms.stream().map(form -> form.times(e).column(0)).toArray(double[][]::new))
        .scaled(share)
        .beside(q)
        .transposed();
  }

  private Dense moments(Dense theta) {
    return directions(theta, 0.5).times(residual(theta));
  }

  private double objective(Dense theta, Dense weight) {
    return weight.times(moments(theta)).dot(moments(theta));
  }

  private Dense minimum(Dense start, Dense weight) {
    Dense theta = start;
    double length = 1;
    for (int steps = 0; steps < 1000 && length > 1e-24; steps++) {
      Dense d = directions(theta, 1).times(z);
      Dense weighted = d.transposed().times(weight);
      Dense step = weighted.times(d).inverse().times(weighted.times(moments(theta)));
      theta = theta.plus(0.5, step);
      length = step.dot(step);
    }
    return theta;
  }
}
