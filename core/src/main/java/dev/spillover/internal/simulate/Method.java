package dev.spillover.internal.simulate;

import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.Transform;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.model.Fitter;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One way to treat each draw of a study, named by words such as {@code gmm robust}. */
public record Method(String name, Specification spec, boolean diagnoses) {
  private static final List<String> WORDS =
      Stream.concat(
              Stream.concat(Stream.of(Estimator.values()), Stream.of(ModelType.values()))
                  .map(Words::option),
              Stream.of("within", "robust", "uncorrected", "fixed", "diagnose"))
          .toList();

  /** It is refused if it cannot fit this design. */
  public static Method of(String name, Recipe recipe, int weights) {
    List<String> words =
        Stream.of(name.strip().split("\\s+", -1))
            .map(word -> Words.find("method", word, WORDS, any -> any))
            .toList();
    boolean diagnoses = words.contains("diagnose");
    Specification spec =
        recipe.specification(
            named(ModelType.values(), words, name)
                .orElse(diagnoses ? ModelType.OLS : recipe.modelType()));
    spec.estimator =
        named(Estimator.values(), words, name)
            .orElse(words.contains("within") ? Estimator.TWO_SLS : null);
    spec.transform = words.contains("within") ? Transform.WITHIN : null;
    spec.correction = words.contains("uncorrected") ? Correction.NONE : null;
    spec.effects = words.contains("fixed") ? Effects.UNIT : spec.effects;
    spec.robust = words.contains("robust");
    spec.threads = 1;
    Fitter.check(spec, weights, diagnoses);
    return new Method(name, spec, diagnoses);
  }

  private static <T extends Enum<T>> Optional<T> named(
      T[] options, List<String> words, String name) {
    return Stream.of(options)
        .filter(option -> words.contains(Words.option(option)))
        .reduce(
            (a, b) -> {
              throw new SpilloverException(
                  "the method "
                      + Words.quote(name)
                      + " names both "
                      + Words.option(a)
                      + " and "
                      + Words.option(b)
                      + "; list them apart");
            });
  }
}
