package dev.spillover.internal.specification;

import dev.spillover.Absence;
import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.ModelType;
import dev.spillover.Transform;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.FormulaParser;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Option;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.text.Wording;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model's options as the caller gave them, so that one which cannot apply can be refused. The
 * stages of a fit read its {@link Specification}, where every default is filled in.
 */
public final class Request extends Options {
  public final ModelType type;
  public List<Formula> formulas;
  public @Nullable List<String> durbin;
  public @Nullable SpatialWeights errorWeights;
  public boolean dynamic;
  public List<String> omit = List.of();
  public List<String> endogenous = List.of();
  public List<Term> instruments = List.of();
  public @Nullable Integer instrumentOrder;
  public @Nullable String id;
  public @Nullable RowMatch match;
  public @Nullable String time;
  public @Nullable Integer periods;
  public @Nullable Islands islands;
  public @Nullable MissingValues missing;
  public @Nullable Absence absent;
  public List<List<String>> absorb = List.of();
  public @Nullable Effects effects;
  public @Nullable Transform transform;
  public @Nullable Correction correction;
  public @Nullable Estimator estimator;
  public ErrorRules errors = ErrorRules.IID;
  public LogDeterminantMethod logDet = LogDeterminantMethod.AUTO;
  public int permutations;
  public int threads = Runtime.getRuntime().availableProcessors();
  public @Nullable Duration timeLimit;
  public long seed = Calls.DEFAULT_SEED;
  public Consumer<String> progress = stage -> {};
  public Wording wording = Wording.METHODS;

  /**
   * What the call itself adds: how many W it has, whether its table is streamed, and its purpose.
   */
  public int weights;

  public boolean streamed;
  public boolean diagnose;

  /** What the sample turns out to be like. */
  public Balance balance = Balance.BALANCED;

  public Request(ModelType type, List<String> formulas) {
    this.type = type;
    this.formulas = formulas.stream().map(FormulaParser::parse).toList();
  }

  public void addEquation(String formula) {
    formulas = Stream.concat(formulas.stream(), Stream.of(FormulaParser.parse(formula))).toList();
  }

  public void setInstrumentOrder(int order) {
    instrumentOrder = Limits.within(Option.INSTRUMENT_ORDER, order, 1, Limits.INSTRUMENT_ORDER);
  }

  public void setAbsorb(List<String> sets) {
    absorb = EffectRules.parseAbsorbed(sets);
  }

  public void setPermutations(int count) {
    permutations = Limits.within(Option.PERMUTATIONS, count, 0, Limits.PERMUTATIONS);
  }

  /** The weights that were given, and then M if it is given apart. */
  public List<SpatialWeights> withErrorWeights(List<SpatialWeights> given) {
    return Stream.concat(given.stream(), Stream.ofNullable(errorWeights)).toList();
  }

  public boolean isPanel() {
    return time != null || periods != null || streamed;
  }

  /**
   * Whether rows are absent, weights change or effects are absorbed, so that no short cut holds.
   */
  public boolean isUneven() {
    return !balance.isBalanced() || !absorb.isEmpty();
  }

  /** Whether it has several equations or several W. */
  public boolean isJoint() {
    return formulas.size() > 1 || weights > 1;
  }

  public boolean namesInstruments() {
    return !endogenous.isEmpty() || !instruments.isEmpty() || instrumentOrder != null;
  }

  /** For the impacts of a lag, or for a likelihood. */
  public boolean needsLogDeterminant() {
    return (form().hasLag() && (dynamic || !by(Estimator.ML)))
        || (by(Estimator.ML) && (form().estimatesRho() || form().hasError()));
  }

  public boolean by(Estimator wanted) {
    return estimator() == wanted;
  }

  /** Unless the caller named one, the most precise that is consistent under the errors. */
  private Estimator estimator() {
    if (estimator != null) {
      return estimator;
    }
    if (errors.isIid()) {
      return !dynamic ? Estimator.ML : isUneven() ? Estimator.TWO_SLS : Estimator.GMM;
    }
    if (ModelForm.hasError(type)) {
      return isPanel() ? Estimator.ML : Estimator.GMM;
    }
    if (namesInstruments() || transform == Transform.WITHIN) {
      return Estimator.TWO_SLS;
    }
    return !ModelForm.hasLag(type)
        ? Estimator.ML
        : errors.areCorrelated() || isUneven() ? Estimator.TWO_SLS : Estimator.GMM;
  }

  public boolean isClusteredByUnit() {
    return isPanel() && errors.areByUnit(id);
  }

  public ModelForm form() {
    return new ModelForm(
        type,
        formulas,
        weights,
        errorWeights != null,
        durbin,
        dynamic,
        omit,
        new ModelForm.Instruments(
            endogenous,
            instruments,
            Objects.requireNonNullElse(instrumentOrder, usualInstrumentOrder())));
  }

  /**
   * Lags of the exogenous columns stand in for Wy. Without it, only a lagged endogenous term needs
   * any.
   */
  private int usualInstrumentOrder() {
    return ModelForm.hasLag(type) || diagnose
        ? 2
        : type == ModelType.SLX && !endogenous.isEmpty() ? 1 : 0;
  }

  public EffectRules effectRules() {
    return new EffectRules(
        Objects.requireNonNullElse(effects, isPanel() ? Effects.UNIT : Effects.NONE),
        absorb,
        Objects.requireNonNullElse(transform, Transform.FOD),
        Objects.requireNonNullElse(correction, Correction.LEE_YU));
  }

  public Specification specification() {
    return new Specification(
        form(),
        new SampleRules(id, match, time, periods, streamed, islands, missing, absent),
        effectRules(),
        estimator(),
        errors,
        diagnose,
        permutations,
        new Execution(threads, timeLimit, seed, logDet, progress, wording, Map.of()));
  }
}
