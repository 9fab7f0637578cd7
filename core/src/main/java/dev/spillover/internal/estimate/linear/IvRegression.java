package dev.spillover.internal.estimate.linear;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.Semidefinite;
import dev.spillover.internal.dense.WeightingMatrix;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.FDistribution;

/** Two-stage least squares on short columns: y on Ẑ, the projection of Z on the instruments. */
public final class IvRegression {
  /** The usual rule of thumb (Staiger and Stock 1997). */
  public static final double WEAK = 10;

  private static final String FIRST_STAGE = "first-stage-";

  public final double[] coefficients;
  public final double[] residual;

  private final List<double[]> z;
  private final List<String> names;
  private final LeastSquares instruments;
  private final LeastSquares second = new LeastSquares();

  /** The instruments are linearly independent. The names are those of Z's coefficients. */
  public IvRegression(double[] y, List<double[]> z, List<String> names, LeastSquares instruments) {
    this.z = z;
    this.names = names;
    this.instruments = instruments;
    int spanned =
        ShortColumns.extendByEach(
                second,
                z.stream()
                    .map(column -> Vectors.plusScaled(column, -1, instruments.residual(column)))
                    .toList())
            .nextClearBit(0);
    if (spanned < z.size()) {
      throw ModelFault.COLUMN_NOT_IDENTIFIED.error(names.get(spanned));
    }
    coefficients = second.coefficients(y);
    residual = Vectors.plusScaled(y, -1, Vectors.combine(y.length, z, coefficients));
  }

  /** Each endogenous column's first-stage F, with a warning where it is weak. */
  public List<TestResult> firstStages(IntPredicate endogenous, long observations, Notes notes) {
    List<TestResult> tests =
        IntStream.range(0, z.size())
            .filter(endogenous)
            .mapToObj(j -> firstStage(j, observations))
            .toList();
    List<String> weak =
        tests.stream()
            .filter(test -> test.statistic() < WEAK)
            .map(
                test ->
                    test.name().substring(FIRST_STAGE.length())
                        + " ("
                        + Words.number(test.statistic(), 3)
                        + ")")
            .toList();
    if (!weak.isEmpty()) {
      notes.warn(Warning.WEAK_INSTRUMENTS.of(Words.number(WEAK), Words.list(weak)));
    }
    return tests;
  }

  public double sumOfSquares() {
    return Vectors.dot(residual, residual);
  }

  /** e'Pe, for the projection P on the instruments. */
  public double projectedSumOfSquares() {
    double[] coordinates = instruments.coordinates(residual);
    return Vectors.dot(coordinates, coordinates);
  }

  /** The rows of (Ẑ'Ẑ)⁻¹Ẑ'Q, for the instruments' orthonormal basis Q. */
  public List<double[]> influence() {
    return coefficients.length == 0
        ? List.of()
        : Vectors.transpose(
            second.coefficients(
                IntStream.range(0, instruments.size()).mapToObj(instruments::basisVector)));
  }

  /** The test of the overidentifying restrictions under equal variances. */
  public Optional<TestResult> sargan(long observations) {
    return TestStatistic.overidentification(
        "Sargan",
        observations * projectedSumOfSquares() / sumOfSquares(),
        instruments.size() - z.size());
  }

  /** The same where Q'e has this variance: the least value that g'Ω⁻¹g can take. */
  Optional<TestResult> hansen(double[][] omega) {
    // An indefinite Ω, as two clusterings can give, has no inverse that rounding would not decide.
    double largest = IntStream.range(0, omega.length).mapToDouble(i -> omega[i][i]).max().orElse(0);
    if (omega.length == z.size() || Semidefinite.nearest(omega, 1e-8 * largest).isPresent()) {
      return Optional.empty();
    }
    WeightingMatrix weighting = new WeightingMatrix(omega);
    // The rank check takes entry 0 for a mean.
    List<double[]> weighted =
        weighting
            .whiten(
                Stream.concat(
                        IntStream.range(0, second.size()).mapToObj(second::basisVector),
                        Stream.of(residual))
                    .map(instruments::coordinates)
                    .toList())
            .stream()
            .map(column -> Vectors.append(new double[1], column))
            .toList();
    LeastSquares span = new LeastSquares();
    ShortColumns.extendByEach(span, weighted.subList(0, second.size()));
    return TestStatistic.overidentification(
        "Hansen", span.sumOfSquares(weighted.get(second.size())), weighting.rank() - span.size());
  }

  /**
   * How strongly the instruments explain column j once the other columns are accounted for: the
   * conditional F of Sanderson and Windmeijer (2016). For one endogenous column it is the usual F.
   */
  private TestResult firstStage(int j, long observations) {
    IvRegression others = new IvRegression(z.get(j), without(z, j), without(names, j), instruments);
    int count = instruments.size();
    int df = count - z.size() + 1;
    double f =
        others.projectedSumOfSquares()
            / df
            / (instruments.sumOfSquares(others.residual) / (observations - count));
    double p =
        Double.isNaN(f)
            ? f
            : FDistribution.of(df, (double) (observations - count)).survivalProbability(f);
    return new TestStatistic(
        FIRST_STAGE + names.get(j), "First-stage F for " + names.get(j), f, OptionalInt.of(df), p);
  }

  private static <T> List<T> without(List<T> items, int index) {
    return Stream.concat(
            items.subList(0, index).stream(), items.subList(index + 1, items.size()).stream())
        .toList();
  }
}
