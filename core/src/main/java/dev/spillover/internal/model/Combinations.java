package dev.spillover.internal.model;

import dev.spillover.Estimator;
import dev.spillover.Islands;
import dev.spillover.LogDetMethod;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.internal.design.Specification;
import java.util.List;
import java.util.function.Predicate;

/** The one table of options that do not go together. The manual prints it. */
public final class Combinations {
  /** A model's options, how many weights it was given, and whether it is diagnosed or fitted. */
  record Request(Specification spec, int weights, boolean diagnose) {
    boolean by(Estimator estimator) {
      return spec.estimator == estimator;
    }

    /** Whether a regression on the instruments gives the estimates. */
    boolean isInstrumented() {
      return by(Estimator.TWO_SLS) || (by(Estimator.GMM) && spec.type == ModelType.SAC);
    }

    boolean namesInstruments() {
      return !spec.endogenous.isEmpty()
          || !spec.instruments.isEmpty()
          || spec.instrumentOrder != null;
    }

    boolean usesOneLogDeterminant() {
      return by(Estimator.ML) ? spec.isSpatial() : spec.hasLag() && weights == 1;
    }
  }

  /** A refused combination, and the nearest one that works. */
  public static final class Rule {
    public final String refused;
    public final String instead;
    private final Predicate<Request> applies;

    private Rule(String refused, String instead, Predicate<Request> applies) {
      this.refused = refused;
      this.instead = instead;
      this.applies = applies;
    }
  }

  public static final List<Rule> RULES =
      List.of(
          new Rule(
              "diagnose without exactly one --weights",
              "give one --weights",
              r -> r.diagnose && r.weights != 1),
          new Rule(
              "diagnose with a spatial or robust model",
              "diagnose the plain ols model",
              r -> r.diagnose && (r.spec.type != ModelType.OLS || r.spec.robust)),
          new Rule(
              "--permutations with fit",
              "use diagnose",
              r -> !r.diagnose && r.spec.permutations > 0),
          new Rule(
              "a spatial model without --weights",
              "give --weights, or use --model ols",
              r -> r.weights == 0 && r.spec.type != ModelType.OLS),
          new Rule(
              "--method 2sls or gmm with ols or slx",
              "leave --method out, or use --model sar or sdm",
              r -> !r.by(Estimator.ML) && !r.spec.isSpatial()),
          new Rule(
              "--method 2sls with sem, sdem or sac",
              "use --method gmm",
              r -> r.by(Estimator.TWO_SLS) && r.spec.hasError()),
          new Rule(
              "several --weights with ml or gmm",
              "use --method 2sls with sar or sdm",
              r -> r.weights > 1 && !r.by(Estimator.TWO_SLS)),
          new Rule(
              "--robust with maximum likelihood",
              "use --method gmm",
              r -> r.spec.robust && r.by(Estimator.ML) && r.spec.isSpatial()),
          new Rule(
              "--endogenous, --instruments or --instrument-order, except by 2sls or in sac by gmm",
              "use --method 2sls with sar or sdm",
              r -> r.namesInstruments() && !r.isInstrumented()),
          new Rule(
              "--durbin with ols, sar, sem or sac",
              "use --model slx, sdm or sdem",
              r -> r.spec.durbin != null && !r.spec.hasDurbin()),
          new Rule(
              "--error-weights with ols, slx, sar or sdm",
              "use --model sac or sdem",
              r -> r.spec.errorWeights != null && !r.spec.hasError()),
          new Rule(
              "--error-weights with sem",
              "give those weights as --weights",
              r -> r.spec.errorWeights != null && r.spec.type == ModelType.SEM),
          new Rule(
              "--logdet with least squares, several --weights, or sem or sdem by gmm",
              "leave --logdet out",
              r -> r.spec.logDet != LogDetMethod.AUTO && !r.usesOneLogDeterminant()),
          new Rule(
              "--islands without --weights",
              "leave --islands out",
              r -> r.spec.islands != Islands.WARN && r.weights == 0));

  private Combinations() {}

  static void check(Request request) {
    for (Rule rule : RULES) {
      if (rule.applies.test(request)) {
        throw new SpilloverException("cannot use " + rule.refused + "; " + rule.instead);
      }
    }
  }
}
