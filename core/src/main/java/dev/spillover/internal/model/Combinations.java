package dev.spillover.internal.model;

import dev.spillover.Islands;
import dev.spillover.LogDetMethod;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.internal.design.Specification;
import java.util.List;

/** The one table of options that do not go together. The manual prints it. */
public final class Combinations {
  /** A model's options, and how many weights it was given. */
  private interface Condition {
    boolean holds(Specification spec, int weights);
  }

  /** A refused combination, and the nearest one that works. */
  public static final class Rule {
    public final String refused;
    public final String instead;
    private final Condition condition;

    private Rule(String refused, String instead, Condition condition) {
      this.refused = refused;
      this.instead = instead;
      this.condition = condition;
    }
  }

  public static final List<Rule> RULES =
      List.of(
          new Rule(
              "a spatial model without --weights",
              "give --weights, or use --model ols",
              (spec, weights) -> weights == 0 && spec.type != ModelType.OLS),
          new Rule(
              "several --weights by maximum likelihood or least squares",
              "give one --weights",
              (spec, weights) -> weights > 1),
          new Rule(
              "--robust with maximum likelihood",
              "use --model ols or slx",
              (spec, weights) -> spec.robust && (spec.hasLag() || spec.hasError())),
          new Rule(
              "--durbin with ols, sar, sem or sac",
              "use --model slx, sdm or sdem",
              (spec, weights) -> spec.durbin != null && !spec.hasDurbin()),
          new Rule(
              "--error-weights with ols, slx, sar or sdm",
              "use --model sac or sdem",
              (spec, weights) -> spec.errorWeights != null && !spec.hasError()),
          new Rule(
              "--error-weights with sem",
              "give those weights as --weights",
              (spec, weights) -> spec.errorWeights != null && spec.type == ModelType.SEM),
          new Rule(
              "--logdet with least squares",
              "leave --logdet out",
              (spec, weights) ->
                  spec.logDet != LogDetMethod.AUTO && !spec.hasLag() && !spec.hasError()),
          new Rule(
              "--islands without --weights",
              "leave --islands out",
              (spec, weights) -> spec.islands != Islands.WARN && weights == 0));

  private Combinations() {}

  public static void check(Specification spec, int weights) {
    for (Rule rule : RULES) {
      if (rule.condition.holds(spec, weights)) {
        throw new SpilloverException("cannot use " + rule.refused + "; " + rule.instead);
      }
    }
  }
}
