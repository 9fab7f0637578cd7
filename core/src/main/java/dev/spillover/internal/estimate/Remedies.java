package dev.spillover.internal.estimate;

import dev.spillover.ModelType;
import dev.spillover.internal.sample.FittedLinks;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.specification.Rule;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Phrase;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a warning or a diagnosis may advise, so that it names only fits that the sample allows. */
public final class Remedies {
  /** With a smaller share of the fitted rows, sdem would say little. */
  private static final double LEAST_SURROUNDED = 0.25;

  private Remedies() {}

  /** Whether a model with λ can be fitted to this sample, under independent errors. */
  public static boolean canFit(Problem problem, ModelType type) {
    if (!problem.isUneven()) {
      return true;
    }
    Request request = new Request(type, List.of());
    request.weights = 1;
    request.balance = problem.sample().balance();
    request.absorb = problem.spec().effects().absorbed();
    return !problem.spec().sample().streamed()
        && Rule.GENERAL.stream().noneMatch(rule -> rule.applies().test(request))
        && (type != ModelType.SDEM
            || problem.sample().periodUnits().stream().mapToLong(FittedLinks::surroundedRows).sum()
                >= LEAST_SURROUNDED * problem.raw().observations());
  }

  /** Whether the model is a single static equation, which may then have λ. */
  static boolean isPlain(ModelForm form) {
    return !form.dynamic() && !form.isSystem() && form.weights() == 1;
  }

  static Phrase forSpatialErrors(Problem problem) {
    List<String> models =
        Stream.of(ModelType.SAC, ModelType.SDEM, ModelType.SEM)
            .filter(type -> isPlain(problem.form()) && canFit(problem, type))
            .limit(2)
            .map(ModelType::name)
            .toList();
    return new Phrase(
        models.isEmpty()
            ? "only {METHOD TWO_SLS} stays consistent"
            : "compare {MODEL "
                + models.get(0)
                + "}"
                + (models.size() > 1 ? " and " + models.get(1).toLowerCase(Locale.ROOT) : ""));
  }

  /** For unequal variances, which may bias the estimates or only their standard errors. */
  static Phrase forVariances(Problem problem, boolean biased) {
    Specification spec = problem.spec();
    if (problem.isUneven()) {
      return new Phrase("{METHOD TWO_SLS} with {ROBUST}{0}", withoutLambda(problem));
    }
    boolean hasGmm = !spec.isPanel() || (!spec.form().hasError() && !spec.effects().areRandom());
    return new Phrase(
        (spec.errors().isIid() || !biased ? "{METHOD GMM} with {ROBUST}" : "{METHOD TWO_SLS}")
            + (hasGmm ? "" : ", for sar or sdm with fixed effects"));
  }

  /** On an uneven sample, a model with λ has only classical standard errors. */
  static String withoutLambda(Problem problem) {
    return problem.isUneven() && problem.form().hasError() ? " in ols, slx, sar or sdm" : "";
  }
}
