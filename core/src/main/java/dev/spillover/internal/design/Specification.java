package dev.spillover.internal.design;

import dev.spillover.Estimator;
import dev.spillover.Islands;
import dev.spillover.LogDetMethod;
import dev.spillover.MissingValues;
import dev.spillover.Model;
import dev.spillover.ModelType;
import dev.spillover.ProgressListener;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A model's options. {@link Model} changes only fresh copies, so once shared it is constant. */
public final class Specification implements Cloneable {
  public final ModelType type;
  public final Formula formula;
  public @Nullable String id;
  public @Nullable List<String> durbin;
  public @Nullable SpatialWeights errorWeights;
  public Estimator estimator = Estimator.ML;
  public boolean robust;
  public List<Term> endogenous = List.of();
  public List<Term> instruments = List.of();
  public @Nullable Integer instrumentOrder;
  public int permutations;
  public LogDetMethod logDet = LogDetMethod.AUTO;
  public Islands islands = Islands.WARN;
  public MissingValues missing = MissingValues.REFUSE;
  public int threads = Runtime.getRuntime().availableProcessors();
  public long seed = Calls.DEFAULT_SEED;
  public ProgressListener progress = stage -> {};

  public Specification(ModelType type, Formula formula) {
    this.type = type;
    this.formula = formula;
  }

  public Specification copy() {
    try {
      return (Specification) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public boolean hasLag() {
    return type == ModelType.SAR || type == ModelType.SDM || type == ModelType.SAC;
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

  public int instrumentOrder() {
    return Objects.requireNonNullElse(instrumentOrder, 2);
  }

  /** The columns that the model reads, but for the id. */
  public Set<String> columns() {
    Set<String> names = formula.columns();
    instruments.forEach(
        term -> term.variables().forEach(variable -> names.addAll(variable.columns())));
    return names;
  }
}
