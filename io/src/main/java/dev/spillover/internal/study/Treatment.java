package dev.spillover.internal.study;

import dev.spillover.Absence;
import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.ModelType;
import dev.spillover.Transform;
import dev.spillover.internal.model.Fitter;
import dev.spillover.internal.simulate.Recipe;
import dev.spillover.internal.specification.Balance;
import dev.spillover.internal.specification.ErrorRules;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One way to treat each draw of a study, named by words such as {@code gmm robust}. */
public record Treatment(String name, Request request, boolean diagnoses) {
  private static final List<String> WORDS =
      Stream.concat(
              Stream.<Enum<?>[]>of(Estimator.values(), ModelType.values(), Absence.values())
                  .flatMap(Stream::of)
                  .map(Words::option),
              Stream.of(
                  "within",
                  "robust",
                  "cluster",
                  "driscoll-kraay",
                  "uncorrected",
                  "fixed",
                  "diagnose"))
          .toList();

  /** It is refused if it cannot fit this design. */
  public static Treatment of(String name, Recipe recipe, int weights) {
    List<String> words =
        Stream.of(name.strip().split("\\s+", -1))
            .map(word -> Words.find("method", word, WORDS, any -> any))
            .toList();
    boolean diagnoses = words.contains("diagnose");
    Request request =
        recipe.request(
            named(ModelType.values(), words, name)
                .orElse(diagnoses ? ModelType.OLS : recipe.modelType()),
            weights);
    request.estimator =
        named(Estimator.values(), words, name)
            .orElse(words.contains("within") ? Estimator.TWO_SLS : null);
    request.transform = words.contains("within") ? Transform.WITHIN : null;
    request.correction = words.contains("uncorrected") ? Correction.NONE : null;
    request.effects = words.contains("fixed") ? Effects.UNIT : request.effects;
    request.errors = errors(words, recipe, name);
    request.threads = 1;
    request.absent = named(Absence.values(), words, name).or(recipe::absence).orElse(null);
    boolean gone = request.absent == Absence.GONE;
    // What the draws will be like is known, so a method that would refuse them all is refused now.
    Balance expected = recipe.absence().isPresent() ? new Balance(!gone, gone) : Balance.BALANCED;
    Fitter.check(Options.changed(request, next -> next.balance = expected), weights, diagnoses);
    return new Treatment(name, request, diagnoses);
  }

  /** The clusters are those that were drawn, or else the units. */
  private static ErrorRules errors(List<String> words, Recipe recipe, String name) {
    ErrorRules.Kind kind = named(ErrorRules.Kind.values(), words, name).orElse(ErrorRules.Kind.IID);
    return kind == ErrorRules.Kind.CLUSTER && recipe.clusters > 0
        ? ErrorRules.clusteredBy(List.of(Recipe.CLUSTER))
        : new ErrorRules(kind);
  }

  private static <T extends Enum<T>> Optional<T> named(
      T[] options, List<String> words, String name) {
    return Stream.of(options)
        .filter(option -> words.contains(Words.option(option)))
        .reduce(
            (a, b) -> {
              throw ModelFault.TWO_METHODS_IN_ONE.error(
                  Words.quote(name), Words.option(a), Words.option(b));
            });
  }
}
