package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.Interval;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.TestResult;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Notes;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** An estimation as the facade shows it. */
public final class FittedModel implements Fit {
  private final ModelType type;
  private final String setting;
  private final Estimation estimation;
  private final Map<String, String> details;
  private final List<String> warnings;
  private final Lazy<List<Impact>> impacts = new Lazy<>();
  private final Lazy<Observed.Residuals> residuals = new Lazy<>();

  public FittedModel(Specification spec, Notes notes, Estimation estimation) {
    this.estimation = estimation;
    type = spec.type;
    setting = spec.isPanel() ? " on a " + (spec.dynamic ? "dynamic " : "") + "panel" : "";
    details = notes.details();
    warnings = notes.warnings();
  }

  public boolean isUnstable() {
    return estimation.unstable;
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
    return model + " (" + Words.option(type) + ")" + setting + " by " + estimation.method;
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
    return impacts.get(estimation.impacts);
  }

  @Override
  public List<Estimate> response(String regressor, int horizon) {
    if (estimation.response == null) {
      throw new SpilloverException(
          "only a dynamic model, with rho inside its interval, has a response over time");
    }
    return estimation.response.apply(regressor, horizon);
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
  public OptionalDouble phi() {
    return estimation.phi;
  }

  @Override
  public Map<String, Double> unitEffects() {
    return estimation.unitEffects.get();
  }

  @Override
  public Map<String, Double> periodEffects() {
    return estimation.periodEffects.get();
  }

  @Override
  public double pseudoR2() {
    return estimation.observed.pseudoR2();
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
        .map(value -> penalty * (coefficients().size() + (phi().isPresent() ? 2 : 1)) - 2 * value)
        .findFirst();
  }

  @Override
  public int observations() {
    return estimation.observed.count();
  }

  @Override
  public int[] rows() {
    return inRowOrder().rows().clone();
  }

  @Override
  public double[] residuals() {
    return inRowOrder().values().clone();
  }

  @Override
  public double[] fittedValues() {
    return Vectors.plusScaled(inRowOrder().response(), -1, inRowOrder().values());
  }

  private Observed.Residuals inRowOrder() {
    return residuals.get(() -> estimation.observed.residuals().get().inRowOrder());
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
