package dev.spillover;

import dev.spillover.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/** The general model as a multivariate normal, with no short cut: the oracle for ML. */
record DenseLikelihood(Dense y, Dense x, Dense w, Dense m) {
  static DenseLikelihood of(Table table, Weights w, Weights m, boolean durbin) {
    Dense regressors = Dense.columns(table.numbers("x"), table.numbers("z"));
    Dense x = Dense.columns(Vectors.filled(table.rowCount(), 1)).beside(regressors);
    return new DenseLikelihood(
        Dense.columns(table.numbers("y")),
        durbin ? x.beside(Dense.from(w).times(regressors)) : x,
        Dense.from(w),
        Dense.from(m));
  }

  Dense beta(double rho, double lambda) {
    return m.filter(lambda).times(x).regress(m.filter(lambda).times(w.filter(rho).times(y)));
  }

  Dense residuals(double rho, double lambda) {
    return m.filter(lambda).times(w.filter(rho).times(y).plus(-1, x.times(beta(rho, lambda))));
  }

  double sigma2(double rho, double lambda) {
    return residuals(rho, lambda).dot(residuals(rho, lambda)) / y.rows();
  }

  double logLikelihood(double rho, double lambda) {
    return -y.rows() / 2.0 * (Math.log(2 * Math.PI * sigma2(rho, lambda)) + 1)
        + w.filter(rho).logDeterminant()
        + m.filter(lambda).logDeterminant();
  }

  /** The inverse of μₐ'Σ⁻¹μ_b + tr(Σ⁻¹ΣₐΣ⁻¹Σ_b)/2 over β, then ρ and λ if present, then σ². */
  Dense covariance(double rho, double lambda, boolean lag, boolean error) {
    int n = y.rows();
    Dense inverseA = w.filter(rho).inverse();
    Dense inverseB = m.filter(lambda).inverse();
    Dense root = inverseA.times(inverseB);
    Dense sigma = root.times(root.transposed()).scaled(sigma2(rho, lambda));
    Dense precision = sigma.inverse();
    Dense means = inverseA.times(x);
    List<Dense> variances =
        new ArrayList<>(Collections.nCopies(x.width(), Dense.identity(n).scaled(0)));
    UnaryOperator<Dense> change = k -> k.times(sigma).plus(1, sigma.times(k.transposed()));
    if (lag) {
      means = means.beside(inverseA.times(w).times(means).times(beta(rho, lambda)));
      variances.add(change.apply(inverseA.times(w)));
    }
    if (error) {
      variances.add(change.apply(root.times(m).times(w.filter(rho))));
    }
    variances.add(sigma.scaled(1 / sigma2(rho, lambda)));
    Dense padded = means.beside(Dense.of(n, variances.size() - means.width(), (i, j) -> 0));
    List<Dense> scaled = variances.stream().map(precision::times).toList();
    Dense fromVariance =
        Dense.of(
            scaled.size(),
            scaled.size(),
            (a, b) -> scaled.get(a).dot(scaled.get(b).transposed()) / 2);
    return padded.transposed().times(precision).times(padded).plus(1, fromVariance).inverse();
  }

  /** The direct, indirect and total impact, as a column. */
  static Dense impacts(Dense w, double rho, double beta, double theta) {
    Dense s = w.filter(rho).inverse().times(Dense.identity(w.rows()).scaled(beta).plus(theta, w));
    return Dense.columns(new double[] {s.trace(), s.sum() - s.trace(), s.sum()})
        .scaled(1.0 / w.rows());
  }
}
