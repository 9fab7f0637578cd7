package dev.spillover.internal.design;

import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.ModelType;
import dev.spillover.Transform;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model's options. */
public final class Specification extends Options {
  public final ModelType type;
  public final Formula formula;
  public @Nullable String id;
  public @Nullable List<String> durbin;
  public @Nullable SpatialWeights errorWeights;
  public @Nullable Estimator estimator;
  public boolean robust;
  public List<String> endogenous = List.of();
  public List<Term> instruments = List.of();
  public @Nullable Integer instrumentOrder;
  public int permutations;
  public List<Formula> moreEquations = List.of();
  public @Nullable String time;
  public @Nullable Integer periods;
  public @Nullable Effects effects;
  public boolean dynamic;

  /** Whether the table comes one period at a time. */
  public boolean streamed;

  public @Nullable Transform transform;
  public @Nullable Correction correction;
  public List<String> omit = List.of();
  public LogDeterminantMethod logDet = LogDeterminantMethod.AUTO;

  /** Unless the user chose, they stay and the fit warns of them. */
  public @Nullable Islands islands;

  public MissingValues missing = MissingValues.REFUSE;
  public int threads = Runtime.getRuntime().availableProcessors();
  public @Nullable Duration timeLimit;
  public long seed = Calls.DEFAULT_SEED;
  public Consumer<String> progress = stage -> {};

  public Specification(ModelType type, Formula formula) {
    this.type = type;
    this.formula = formula;
  }

  /** Runs the fit, or a later request to its result, on its threads and within its time. */
  public <T> T call(Function<Workers, T> work) {
    return Calls.on(
        timeLimit == null ? new Workers(threads) : new Workers(threads, timeLimit), work);
  }

  public boolean hasLag() {
    return type == ModelType.SAR || type == ModelType.SDM || type == ModelType.SAC;
  }

  public boolean estimatesRho() {
    return hasLag() && !omit.contains(Design.RHO);
  }

  public boolean hasError() {
    return type == ModelType.SEM || type == ModelType.SDEM || type == ModelType.SAC;
  }

  /** Whether the model has ρ or λ. */
  public boolean isSpatial() {
    return hasLag() || hasError();
  }

  public boolean hasDurbin() {
    return type == ModelType.SLX || type == ModelType.SDM || type == ModelType.SDEM;
  }

  public Estimator estimator() {
    return Objects.requireNonNullElse(estimator, dynamic ? Estimator.GMM : Estimator.ML);
  }

  public List<Formula> formulas() {
    return Stream.concat(Stream.of(formula), moreEquations.stream()).toList();
  }

  public boolean isPanel() {
    return time != null || periods != null || streamed;
  }

  public Effects effects() {
    return Objects.requireNonNullElse(effects, isPanel() ? Effects.UNIT : Effects.NONE);
  }

  public String effectsInWords() {
    return switch (effects()) {
      case UNIT -> "unit";
      case TIME -> "period";
      case BOTH -> "unit and period";
      case RANDOM -> "random, for the units";
      case NONE -> "none";
    };
  }

  /** The weights that were given, and then M if it is given apart. */
  public List<SpatialWeights> withErrorWeights(List<SpatialWeights> weights) {
    return Stream.concat(weights.stream(), Stream.ofNullable(errorWeights)).toList();
  }

  /** Whether it has fixed ones. */
  public boolean hasUnitEffects() {
    return effects() == Effects.UNIT || effects() == Effects.BOTH;
  }

  public boolean hasPeriodEffects() {
    return effects() == Effects.TIME || effects() == Effects.BOTH;
  }

  public boolean isEndogenous(Term term) {
    return names("--endogenous", endogenous, term);
  }

  public boolean isLagged(Term term) {
    return hasDurbin() && (durbin == null || names("--durbin", durbin, term));
  }

  /** Whether a flag names this term. It is refused if it names a term of no formula. */
  private boolean names(String flag, List<String> values, Term term) {
    return !values.isEmpty()
        && Formula.select(
                formulas().stream().flatMap(each -> each.terms().stream()).toList(), flag, values)
            .stream()
            .anyMatch(named -> named.key().equals(term.key()));
  }

  public int instrumentOrder() {
    return Objects.requireNonNullElse(instrumentOrder, 2);
  }

  /** The columns that the model reads, but for the id. */
  public Set<String> columns() {
    Set<String> names = new LinkedHashSet<>();
    formulas().forEach(each -> names.addAll(each.columns()));
    Stream.ofNullable(time).forEach(names::add);
    instruments.forEach(
        term -> term.variables().forEach(variable -> names.addAll(variable.columns())));
    return names;
  }
}
