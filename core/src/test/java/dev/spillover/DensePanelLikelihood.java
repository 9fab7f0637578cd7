package dev.spillover;

import dev.spillover.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * A static panel as one normal vector, with dummy variables or an explicit orthonormal transform.
 * The parameters are β, ρ, λ, σ², φ and the dummies' coefficients.
 */
final class DensePanelLikelihood {
  private final Dense transform;
  private final Dense y;
  private final Dense x;
  private final Dense dummies;
  private final Dense w;
  private final Dense m;
  private final Dense sameUnit;

  DensePanelLikelihood(Table table, Dense w, Dense m, Effects effects, boolean leeYu) {
    int n = w.rows();
    int periods = table.rowCount() / n;
    boolean unit = effects == Effects.UNIT || effects == Effects.BOTH;
    boolean time = effects == Effects.TIME || effects == Effects.BOTH;
    transform = kronecker(contrasts(periods, leeYu && unit), contrasts(n, leeYu && time));
    y = transform.times(Dense.columns(table.numbers("y")));
    Dense regressors = Dense.columns(table.numbers("x"), table.numbers("z"));
    x =
        transform.times(
            unit || time ? regressors : Dense.of(n * periods, 1, (i, j) -> 1).beside(regressors));
    int units = unit && !leeYu ? n : 0;
    int times = time && !leeYu ? periods - (unit ? 1 : 0) : 0;
    dummies =
        Dense.of(
            y.rows(),
            units + times,
            (i, j) -> (j < units ? i % n == j : i / n == j - units) ? 1 : 0);
    this.w = transform.times(kronecker(Dense.identity(periods), w)).times(transform.transposed());
    this.m = transform.times(kronecker(Dense.identity(periods), m)).times(transform.transposed());
    sameUnit = Dense.of(y.rows(), y.rows(), (i, j) -> i % n == j % n ? 1 : 0);
  }

  private static Dense kronecker(Dense a, Dense b) {
    return Dense.of(
        a.rows() * b.rows(),
        a.width() * b.width(),
        (i, j) -> a.a[i / b.rows()][j / b.width()] * b.a[i % b.rows()][j % b.width()]);
  }

  /** Helmert's rows, or the identity. */
  private static Dense contrasts(int size, boolean wanted) {
    return wanted
        ? Dense.of(
            size - 1,
            size,
            (i, j) -> (j <= i ? 1 : j == i + 1 ? -j : 0) / Math.sqrt((i + 1.0) * (i + 2)))
        : Dense.identity(size);
  }

  /** The fit's values, and the dummies' coefficients that are best at those. */
  double[] parameters(Fit fit) {
    ToDoubleFunction<String> named =
        name ->
            fit.coefficients().stream()
                .filter(each -> each.name().equals(name))
                .mapToDouble(Estimate::estimate)
                .sum();
    double[] beta =
        fit.coefficients().stream().limit(x.width()).mapToDouble(Estimate::estimate).toArray();
    double[] known =
        Vectors.append(
            beta,
            named.applyAsDouble("rho"),
            named.applyAsDouble("lambda"),
            fit.sigma2(),
            fit.phi().orElse(0));
    if (dummies.width() == 0) {
      return known;
    }
    Dense b = m.filter(known[beta.length + 1]);
    return Vectors.append(
        known,
        b.times(dummies)
            .regress(
                b.times(
                    w.filter(known[beta.length]).times(y).plus(-1, x.times(Dense.columns(beta)))))
            .column(0));
  }

  private Dense mean(double[] p) {
    int k = x.width();
    double[] all = Vectors.append(Arrays.copyOf(p, k), Arrays.copyOfRange(p, k + 4, p.length));
    return w.filter(p[k]).inverse().times(x.beside(dummies).times(Dense.columns(all)));
  }

  private Dense variance(double[] p) {
    int k = x.width();
    Dense root = m.filter(p[k + 1]).times(w.filter(p[k])).inverse();
    return root.times(sameUnit.filter(-p[k + 3])).times(root.transposed()).scaled(p[k + 2]);
  }

  double logLikelihood(double[] p) {
    Dense e = y.plus(-1, mean(p));
    return -(y.rows() * Math.log(2 * Math.PI)
            + variance(p).logDeterminant()
            + e.dot(variance(p).inverse().times(e)))
        / 2;
  }

  static double[] moved(double[] p, int index, double step) {
    double[] copy = p.clone();
    copy[index] += step;
    return copy;
  }

  /** The inverse of Fisher's information for these parameters. */
  Dense covariance(double[] p, int[] free) {
    Dense precision = variance(p).inverse();
    Function<Function<double[], Dense>, List<Dense>> slopes =
        of ->
            Arrays.stream(free)
                .mapToObj(
                    j ->
                        of.apply(moved(p, j, 1e-5))
                            .plus(-1, of.apply(moved(p, j, -1e-5)))
                            .scaled(5e4))
                .toList();
    List<Dense> means = slopes.apply(this::mean);
    List<Dense> variances = slopes.apply(this::variance).stream().map(precision::times).toList();
    return Dense.of(
            free.length,
            free.length,
            (a, b) ->
                means.get(a).dot(precision.times(means.get(b)))
                    + variances.get(a).dot(variances.get(b).transposed()) / 2)
        .inverse();
  }
}
