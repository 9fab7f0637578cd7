package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.Interval;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.TestResult;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Problem;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.sparse.Permutations;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An estimation as the facade shows it. */
public final class FittedModel implements Fit {
  private final ModelType type;
  private final Estimation estimation;
  private final Map<String, String> details;
  private final List<String> warnings;
  private final int[] rowOfObservation;
  private final double[] response;
  private final double pseudoR2;
  private final Lazy<List<Impact>> impacts = new Lazy<>();
  private final Lazy<int[]> inRowOrder = new Lazy<>();

  public FittedModel(Problem problem, Estimation estimation) {
    this.estimation = estimation;
    type = problem.spec().type;
    details = problem.notes().details();
    warnings = problem.notes().warnings();
    rowOfObservation = problem.sample().rows();
    response = problem.design().response();
    pseudoR2 = squaredCorrelation(response, estimation.prediction);
  }

  /** 0 if either is constant, as the prediction is when there is only an intercept. */
  private static double squaredCorrelation(double[] x, double[] y) {
    double meanX = Vectors.mean(x);
    double meanY = Vectors.mean(y);
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int i = 0; i < x.length; i++) {
      xx += (x[i] - meanX) * (x[i] - meanX);
      xy += (x[i] - meanX) * (y[i] - meanY);
      yy += (y[i] - meanY) * (y[i] - meanY);
    }
    return xx == 0 || yy == 0 ? 0 : xy / xx * (xy / yy);
  }

  @Override
  public ModelType modelType() {
    return type;
  }

  @Override
  public String title() {
    String model =
        switch (type) {
          case OLS -> "Linear model";
          case SLX -> "Model with lagged regressors";
          case SAR -> "Spatial lag model";
          case SDM -> "Spatial Durbin model";
          case SEM -> "Spatial error model";
          case SDEM -> "Spatial Durbin error model";
          case SAC -> "Spatial lag and error model";
        };
    return model + " (" + Words.option(type) + ") by " + estimation.method;
  }

  @Override
  public Map<String, String> details() {
    return details;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public List<Estimate> coefficients() {
    return estimation.coefficients.estimates();
  }

  @Override
  public Estimate coefficient(String name) {
    return Words.find("coefficient", name, coefficients(), Estimate::name);
  }

  @Override
  public double[][] covariance() {
    return Stream.of(estimation.coefficients.covariance())
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  @Override
  public Optional<Interval> interval(String coefficient) {
    return Optional.ofNullable(estimation.intervals.get(coefficient));
  }

  @Override
  public List<Impact> impacts() {
    Supplier<Multipliers> multipliers = estimation.multipliers;
    return multipliers == null
        ? List.of()
        : impacts.get(() -> Impacts.of(estimation.coefficients, multipliers.get()));
  }

  @Override
  public List<TestResult> tests() {
    return List.copyOf(estimation.tests);
  }

  @Override
  public double sigma2() {
    return estimation.sigma2;
  }

  @Override
  public OptionalDouble sigma2Trace() {
    return estimation.sigma2Trace;
  }

  @Override
  public double pseudoR2() {
    return pseudoR2;
  }

  @Override
  public OptionalDouble logLikelihood() {
    return estimation.logLikelihood;
  }

  @Override
  public OptionalDouble aic() {
    return criterion(2);
  }

  @Override
  public OptionalDouble bic() {
    return criterion(Math.log(observations()));
  }

  private OptionalDouble criterion(double penalty) {
    return logLikelihood().stream()
        .map(value -> penalty * (coefficients().size() + 1) - 2 * value)
        .findFirst();
  }

  @Override
  public int observations() {
    return response.length;
  }

  @Override
  public int[] rows() {
    return Permutations.compose(rowOfObservation, inRowOrder());
  }

  @Override
  public double[] residuals() {
    return Vectors.gather(estimation.residuals, inRowOrder());
  }

  @Override
  public double[] fittedValues() {
    return Vectors.gather(Vectors.plusScaled(response, -1, estimation.residuals), inRowOrder());
  }

  private int[] inRowOrder() {
    return inRowOrder.get(
        () ->
            IntStream.range(0, observations())
                .mapToLong(i -> (long) rowOfObservation[i] << 32 | i)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray());
  }

  @Override
  public double[] concentratedLogLikelihood(double... values) {
    if (estimation.concentratedLogLikelihood == null) {
      throw new SpilloverException(
          "only a model with rho or lambda, fitted by maximum likelihood, has a concentrated likelihood");
    }
    return estimation.concentratedLogLikelihood.apply(values);
  }

  @Override
  public String toString() {
    return title() + ": " + coefficients();
  }
}
