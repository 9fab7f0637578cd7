package dev.spillover.internal.gmm;

import dev.spillover.SpilloverException;
import dev.spillover.TestResult;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.ShortColumns;
import dev.spillover.internal.result.Outcome;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.FDistribution;

/** Two-stage least squares on short columns: y on Ẑ, the projection of Z on the instruments. */
final class IvRegression {
  final double[] coefficients;
  final double[] residual;

  private final List<double[]> z;
  private final List<String> names;
  private final LeastSquares instruments;
  private final LeastSquares second = new LeastSquares();

  /** The instruments are linearly independent. The names are those of Z's coefficients. */
  IvRegression(double[] y, List<double[]> z, List<String> names, LeastSquares instruments) {
    this.z = z;
    this.names = names;
    this.instruments = instruments;
    for (int j = 0; j < z.size(); j++) {
      double[] projected = Vectors.plusScaled(z.get(j), -1, instruments.residual(z.get(j)));
      if (ShortColumns.spans(second, projected)) {
        throw new SpilloverException(
            names.get(j)
                + " is not identified: what the instruments explain of its column, the other columns already span;"
                + " add --instruments, or drop a term or weights that repeat another");
      }
      second.add(projected);
    }
    coefficients = second.coefficients(y);
    residual = Vectors.plusScaled(y, -1, Vectors.combine(y.length, z, coefficients));
  }

  double sumOfSquares() {
    return Vectors.dot(residual, residual);
  }

  /** e'Pe, for the projection P on the instruments. */
  double projectedSumOfSquares() {
    double[] coordinates = Vectors.dots(instruments.orthonormalBasis(), residual);
    return Vectors.dot(coordinates, coordinates);
  }

  /** σ²(Ẑ'Ẑ)⁻¹. */
  double[][] covariance(double sigma2) {
    return second.inverseGram(sigma2);
  }

  /** Each column of L = Ẑ(Ẑ'Ẑ)⁻¹, as a combination of the instruments. */
  double[][] loadings() {
    List<double[]> firstStage = z.stream().map(instruments::coefficients).toList();
    return Stream.of(covariance(1))
        .map(row -> Vectors.combine(firstStage.get(0).length, firstStage, row))
        .toArray(double[][]::new);
  }

  /**
   * How strongly the instruments explain column j once the other columns are accounted for: the
   * conditional F of Sanderson and Windmeijer (2016). For one endogenous column it is the usual F.
   */
  TestResult firstStage(int j, int observations) {
    IvRegression others = new IvRegression(z.get(j), without(z, j), without(names, j), instruments);
    int count = instruments.orthonormalBasis().size();
    int df = count - z.size() + 1;
    double f =
        others.projectedSumOfSquares()
            / df
            / (instruments.sumOfSquares(others.residual) / (observations - count));
    double p = FDistribution.of(df, observations - count).survivalProbability(f);
    return new Outcome(
        "first-stage-" + names.get(j),
        "First-stage F for " + names.get(j),
        f,
        OptionalInt.of(df),
        p);
  }

  private static <T> List<T> without(List<T> items, int index) {
    return Stream.concat(
            items.subList(0, index).stream(), items.subList(index + 1, items.size()).stream())
        .toList();
  }
}
