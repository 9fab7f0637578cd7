package dev.spillover.internal.estimate;

import dev.spillover.Effects;
import dev.spillover.ModelType;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Design;
import dev.spillover.internal.design.Dummies;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.Frames;
import dev.spillover.internal.effects.LevelProbes;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.effects.Projections;
import dev.spillover.internal.effects.Residuals;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.EffectRules;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.List;

/**
 * All that an estimator starts from.
 *
 * @param raw the pass before any effect is removed
 */
public record Problem(
    Specification spec,
    Sample sample,
    Design design,
    Pass raw,
    Projection effects,
    Variance variance,
    Notes notes,
    Workers workers) {

  public static Problem of(
      Specification spec,
      Sample sample,
      boolean instrumented,
      Variance variance,
      Notes notes,
      Workers workers) {
    Frames frames = new Frames(spec, sample.rows(), notes, workers);
    Design design = new Design(spec, frames, instrumented, notes);
    requireUnequalWeights(spec, sample);
    for (Equation equation : spec.isPanel() ? List.<Equation>of() : design.equations()) {
      int count =
          equation.keeping(x -> x.isRegressor() || !spec.diagnosis()).coefficients().size()
              + (spec.form().hasError() ? 1 : 0);
      if (count >= sample.units().size()) {
        throw ModelFault.TOO_FEW_ROWS.error(
            Words.count(count, "coefficient"),
            sample.table().source(),
            Words.count(sample.units().size(), "row"));
      }
    }
    spec.execution().progress().accept("forming the cross-products");
    Pass raw = new Pass(spec, sample, frames, design.series(), workers);
    Projection effects = Projections.of(spec, sample, raw, instrumented, notes, workers);
    return new Problem(spec, sample, design, raw, effects, variance, notes, workers);
  }

  /** Only the periods' means could tell a lag by equal weights from the column itself. */
  private static boolean hidesLag(Specification spec, Sample sample, int weights) {
    return (sample.periods() == 1 || spec.effects().ofPeriods())
        && sample.periodUnits().stream()
            .map(period -> period.weights().get(weights))
            .distinct()
            .allMatch(LagOperator::linksAllEqually);
  }

  public boolean canEstimateDependence() {
    return !hidesLag(spec, sample, 0);
  }

  private static void requireUnequalWeights(Specification spec, Sample sample) {
    ModelForm form = spec.form();
    List<LagOperator> lags = sample.units().lags();
    for (int a = 0; a < lags.size(); a++) {
      boolean ofResponse =
          a < form.weights()
              && form.estimatesRho()
              && !form.omit().contains(ModelForm.RHO + (a + 1));
      if ((ofResponse || (form.hasError() && a == form.errorWeights()))
          && hidesLag(spec, sample, a)) {
        throw ModelFault.EQUAL_WEIGHTS.error(
            lags.get(a).source(), ofResponse ? ModelForm.RHO : ModelForm.LAMBDA);
      }
    }
  }

  /** The same with the projection that an estimator without instruments would have. */
  public Problem withoutInstruments() {
    Projection within = Projections.of(spec, sample, raw, false, new Notes(), workers);
    return new Problem(spec, sample, design, raw, within, variance, notes, workers);
  }

  /** The same data with effects for both units and periods. Its notes are its own. */
  public Problem underBothEffects() {
    return of(spec.withEffects(Effects.BOTH), sample, true, variance, new Notes(), workers);
  }

  /** The same with the lag of every regressor, and notes of its own. */
  public Problem withDurbinTerms() {
    return of(spec.withType(ModelType.SDM), sample, true, variance, new Notes(), workers);
  }

  public Problem withOwnNotes() {
    return new Problem(spec, sample, design, raw, effects, variance, new Notes(), workers);
  }

  /** As {@link Request#isUneven}. */
  public boolean isUneven() {
    return !raw.isBalanced() || !spec.effects().absorbed().isEmpty();
  }

  /**
   * What the absorbed effects add to the rank of those of the units and periods, or a little less.
   */
  public long absorbedRank() {
    EffectRules rules = spec.effects();
    if (rules.absorbed().isEmpty()) {
      return 0;
    }
    long units = rules.ofUnits() ? sample.groupings().ofUnits().count : 0;
    long periods = rules.ofPeriods() ? raw.periods() - Math.min(1, units) : 0;
    return Math.max(0, raw.observations() - effects.freeObservations() - units - periods);
  }

  /** For so many rows times probes. */
  public LevelProbes probes(double work) {
    return new LevelProbes(effects, work, spec.execution().seed());
  }

  public ModelForm form() {
    return spec.form();
  }

  /** The first one. */
  public Equation equation() {
    return design.equations().get(0);
  }

  /** The first W. */
  public LagOperator lag() {
    return sample.units().lags().get(0);
  }

  /** M, which is W unless it was given apart. */
  public LagOperator errorLag() {
    return sample.units().lags().get(form().errorWeights());
  }

  public Residuals residuals(Equation equation, Combination u, Filter errors, double theta) {
    return Residuals.of(spec, raw, effects, equation.outcome(), u, errors, theta, workers);
  }

  /**
   * The equation without the regressors that the others and the effects span. The rest are added to
   * the span.
   */
  public Equation independent(Equation equation, ShortColumns columns, LeastSquares span) {
    Equation rest = columns.independent(equation, span, notes);
    int count = rest.coefficients().size() + (form().hasError() ? 1 : 0);
    if (!spec.isPanel() && !effects.absorbsConstant() && span.size() == 0) {
      throw ModelFault.NO_REGRESSOR_LEFT.error();
    }
    if (count == 0 && !spec.diagnosis()) {
      throw ModelFault.ALL_ABSORBED.error();
    }
    if (count >= effects.freeObservations()) {
      throw ModelFault.TOO_FEW_OBSERVATIONS.error(
          Words.count(count, "coefficient"),
          Words.count(effects.freeObservations(), "observation"));
    }
    return rest;
  }

  /**
   * Dummies for the periods bias only a method that uses the errors' spatial {@code correlation}.
   */
  public void warnOfDummies(Equation equation, boolean correlation) {
    Dummies found = design.dummies(equation, raw.periods(), sample.units().size(), workers);
    if (correlation
        && (form().estimatesRho() || form().hasError())
        && !found.ofPeriods().isEmpty()) {
      notes.warn(
          Warning.PERIOD_DUMMIES.of(
              Words.count(found.ofPeriods().size(), "column"), found.ofPeriods().get(0)));
    }
    if ((correlation || spec.isPanel()) && !found.ofUnits().isEmpty()) {
      notes.warn(
          Warning.UNIT_DUMMIES.of(
              Words.count(found.ofUnits().size(), "column"),
              found.ofUnits().get(0),
              form().dynamic()
                  ? "tau, as unit trends do"
                  : "the spatial estimates and their standard errors"));
    }
  }

  /** The variance of the linear moments of these residuals, by pair. */
  public MomentVariance[][] middle(
      ShortColumns columns, Scores.Instruments instruments, List<Combination> residuals) {
    return variance
        .middles(new Scores(effects, columns, instruments, null, List.of(residuals)), workers)
        .get(0);
  }

  /** For an estimator whose σ² is e'e over this divisor. */
  public Sandwich.Bread bread(List<double[]> influence, long divisor) {
    return new Sandwich.Bread(
        influence, variance.smallSampleFactor(effects, influence.size(), divisor));
  }

  /** So far, in the words of the caller. */
  public List<String> warnings() {
    return Message.texts(Warning.gravestFirst(notes.warnings()), spec.execution().wording());
  }

  public void describeStandardErrors() {
    notes.detail("Standard errors", variance.describe(effects));
  }

  public void stage(String description) {
    workers.stopIfCancelled();
    spec.execution().progress().accept(description);
  }
}
