package dev.spillover.internal.specification;

import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.ModelType;
import dev.spillover.internal.formula.Reference;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A request with its defaults filled in, in one part for each stage that reads it.
 *
 * @param permutations how many a diagnosis makes of the response
 */
public record Specification(
    ModelForm form,
    SampleRules sample,
    EffectRules effects,
    Estimator estimator,
    ErrorRules errors,
    boolean diagnosis,
    int permutations,
    Execution execution) {
  public boolean isPanel() {
    return sample.isPanel();
  }

  /** What each row needs a value for. */
  public Set<Reference> references() {
    Set<Reference> all = form.references();
    Stream.concat(
            Stream.concat(
                    errors.clusters.stream(), effects.absorbed().stream().flatMap(List::stream))
                .filter(name -> !name.equals(sample.id()) && !name.equals(sample.time())),
            errors.coordinates.stream())
        .forEach(name -> all.add(new Reference(name, 0)));
    return all;
  }

  /** The table's columns that the model reads, but for the id. */
  public Set<String> columns() {
    Set<String> names = new LinkedHashSet<>();
    references().forEach(read -> names.add(read.column()));
    Stream.ofNullable(sample.time()).forEach(names::add);

    return names;
  }

  public Specification withEffects(Effects kind) {
    return new Specification(
        form,
        sample,
        new EffectRules(kind, effects.absorbed(), effects.transform(), effects.correction()),
        estimator,
        errors,
        diagnosis,
        permutations,
        execution);
  }

  public Specification withType(ModelType type) {
    ModelForm other =
        new ModelForm(
            type,
            form.formulas(),
            form.weights(),
            form.ownErrorWeights(),
            form.durbin(),
            form.dynamic(),
            form.omit(),
            form.instruments());
    return new Specification(
        other, sample, effects, estimator, errors, diagnosis, permutations, execution);
  }

  /** The same with the interpolants of another execution. */
  public Specification sharing(Execution other) {
    return new Specification(
        form,
        sample,
        effects,
        estimator,
        errors,
        diagnosis,
        permutations,
        execution.with(other.interpolants()));
  }
}
