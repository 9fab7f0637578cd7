package dev.spillover;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.estimate.Correlation;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** A fitted model. It is immutable and safe to share between threads. */
public interface Fit {
  /** Which model this is. */
  ModelType modelType();

  /** The model and its estimator in words. */
  String title();

  /**
   * How the fit was made, as headings with their texts, in order: the formula, the data, the
   * weights and the numerical methods. The wording may change between releases.
   */
  Map<String, String> details();

  /** What to worry about. */
  List<String> warnings();

  /**
   * The regressors' coefficients, then {@code rho}, {@code lambda}, {@code tau} and {@code eta}
   * where the model has them.
   */
  List<Estimate> coefficients();

  /**
   * One coefficient.
   *
   * @throws SpilloverException if there is none of this name
   */
  Estimate coefficient(String name);

  /** The coefficients' covariance matrix, in their order. */
  double[][] covariance();

  /**
   * The admissible range of {@code rho} or {@code lambda}; empty for other coefficients. On large
   * weights an end far from the estimate may have only three digits; {@link
   * LogDeterminant#interval} has all.
   */
  Optional<Interval> interval(String coefficient);

  /**
   * Each regressor's impacts; none if the model has neither ρ nor lagged regressors, or if ρ is
   * outside its interval. After 2SLS or GMM the first request computes them, by factorising, or by
   * a series if the weights are a network that fills in.
   *
   * @throws SpilloverException if the heap is too small for the factorisation, or a named exact
   *     method is out of reach
   */
  List<Impact> impacts();

  /**
   * One regressor's impacts.
   *
   * @throws SpilloverException if there are none for this name
   */
  default Impact impact(String regressor) {
    return Words.find("impact of", regressor, impacts(), Impact::name);
  }

  /**
   * The impacts of each column that enters through several terms or through an interaction,
   * averaged over the rows. Read these, and not the {@link #impacts} of its terms, each of which
   * holds the others fixed. A column that stands only in its logarithm is changed by 1 in that, and
   * a factor from its base level. There are none for systems, several weights or a streamed panel.
   *
   * @throws SpilloverException if the weights fill in too much to be factorised
   */
  default List<Impact> averageImpacts() {
    return List.of();
  }

  /**
   * For a dynamic model: the mean response in periods 0 to the horizon, if a regressor is higher by
   * 1 in all units for period 0 alone. The running sum is the response to a lasting change.
   *
   * @throws SpilloverException if there is no such regressor, or ρ is outside its interval
   */
  List<Estimate> response(String regressor, int horizon);

  /**
   * The same response, split into its direct and indirect parts. Above 400 units the split comes
   * from seeded probes, and its standard errors include their error.
   *
   * @throws SpilloverException as {@link #response} does
   */
  default List<Impact> impactsOverTime(String regressor, int horizon) {
    throw ModelFault.FOREIGN_FIT.error();
  }

  /** Tests against simpler models, of equal variances, or of the instruments. */
  List<TestResult> tests();

  /**
   * One test.
   *
   * @throws SpilloverException if there is none of this name
   */
  default TestResult test(String name) {
    return Words.find("test", name, tests(), TestResult::name);
  }

  /**
   * The error variance: e'e/n under maximum likelihood and for sem and sdem by GMM, else e'e/(n -
   * k).
   */
  double sigma2();

  /**
   * For sar and sdm by maximum likelihood: e'e / tr((I - S)'(I - S)), where S = ρW + X(X'X)⁻¹X'(I -
   * ρW) maps y to its fitted values.
   */
  OptionalDouble sigma2Trace();

  /** Under random effects: their variance over that of the errors. */
  OptionalDouble phi();

  /**
   * A panel's estimated unit effects by id, or the predicted random ones. Each request computes
   * them.
   */
  Map<String, Double> unitEffects();

  /**
   * The same for its period effects, in the order of time. Beside unit effects they sum to zero.
   */
  Map<String, Double> periodEffects();

  /**
   * The same for each set of absorbed effects, by level. Each set but the model's first sums to
   * zero, and one that another refines is left out.
   */
  default Map<String, Map<String, Double>> absorbedEffects() {
    return Map.of();
  }

  /** The squared correlation of y with ρWy + Xβ. */
  double pseudoR2();

  /**
   * After least squares: R², as R's {@code lm} gives it. What fixed effects explain counts. Without
   * them and an intercept, it is measured from zero and not from the mean.
   */
  default OptionalDouble r2() {
    return OptionalDouble.empty();
  }

  /** The same, adjusted for the number of coefficients and fixed effects. */
  default OptionalDouble adjustedR2() {
    return OptionalDouble.empty();
  }

  /** After least squares with fixed effects: the R² of what those leave. */
  default OptionalDouble withinR2() {
    return OptionalDouble.empty();
  }

  /**
   * The squared correlation of y with {@link #reducedForm}. No model then sees the neighbours'
   * outcomes, so unlike {@link #pseudoR2} it is fair to all. Each request computes it.
   *
   * @throws SpilloverException where {@link #reducedForm} does
   */
  default double reducedFormR2() {
    return Correlation.squared(Vectors.plusScaled(fittedValues(), 1, residuals()), reducedForm());
  }

  /** The normal log-likelihood at the estimates, for estimators that maximise it. */
  OptionalDouble logLikelihood();

  /**
   * -2 logLikelihood + 2m, where m counts the coefficients, the error variance and φ, but no fixed
   * effect.
   */
  OptionalDouble aic();

  /** -2 logLikelihood + m log n. */
  OptionalDouble bic();

  /**
   * Where maximum likelihood rests on probes or a series: how far they may have moved ρ or λ, by
   * two standard deviations, as a share of its standard error. It is empty for an exact fit.
   */
  default OptionalDouble approximationError() {
    return OptionalDouble.empty();
  }

  /** The number of observations used. */
  long observations();

  /**
   * The table's rows that were used, rising, counted from 0. A streamed panel refuses this, and all
   * numbers for each row.
   */
  int[] rows();

  /** e = (I - λM)(y - ρWy - Xβ), for each of {@link #rows}; in a panel, net of the effects. */
  double[] residuals();

  /** y - e, for each of {@link #rows}. */
  double[] fittedValues();

  /**
   * (I - ρW)⁻¹ times Xβ and the effects, for each of {@link #rows}: the prediction that does not
   * know the neighbours' outcomes. A dynamic model takes the past as it was observed, and a system
   * is solved whole.
   *
   * @throws SpilloverException if ρ is outside its interval, or acts on units that are unobserved
   */
  double[] reducedForm();

  /**
   * How the outcome of each of {@link #rows} would change under changed regressors, spillovers
   * included. In a dynamic model a change carries on into later periods.
   *
   * @param changed the id column, and new values for any of the units and regressors. In a panel, a
   *     table without the period column changes all periods. Without ids it needs all rows, in
   *     order.
   * @throws SpilloverException if it names an unknown unit or level, or ρ is outside its interval
   */
  double[] whatIf(Table changed);

  /**
   * The log-likelihood at each of these values of ρ, maximised over all other parameters. For sem
   * and sdem the values are of λ. With sparse methods each value costs a factorisation, or for sac
   * a few.
   *
   * @throws SpilloverException if a value is outside its interval, or this is no spatial likelihood
   */
  double[] concentratedLogLikelihood(double... values);
}
