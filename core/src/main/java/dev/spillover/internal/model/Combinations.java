package dev.spillover.internal.model;

import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.Transform;
import dev.spillover.internal.design.Specification;
import java.util.List;
import java.util.function.Predicate;

/** The one table of options that do not go together. The manual prints it. */
public final class Combinations {
  /** A model's options, how many weights it was given, and whether it is diagnosed or fitted. */
  record Request(Specification spec, int weights, boolean diagnose) {
    boolean by(Estimator estimator) {
      return spec.estimator() == estimator;
    }

    boolean isSystem() {
      return !spec.moreEquations.isEmpty();
    }

    /** Whether the pass over periods serves, of which a cross-section is the case of one period. */
    boolean usesPanelPass() {
      return spec.isPanel()
          || isSystem()
          || (weights > 1 && (diagnose || by(Estimator.GMM) || !spec.omit.isEmpty()));
    }

    boolean isPanelLikelihood() {
      return spec.isPanel() && !diagnose && by(Estimator.ML);
    }

    boolean fits(Predicate<Specification> condition) {
      return !diagnose && condition.test(spec);
    }

    /** Whether a regression on the instruments gives the estimates. */
    boolean isInstrumented() {
      return (usesPanelPass() && !isPanelLikelihood())
          || by(Estimator.TWO_SLS)
          || (by(Estimator.GMM) && spec.type == ModelType.SAC);
    }

    boolean namesInstruments() {
      return !spec.endogenous.isEmpty()
          || !spec.instruments.isEmpty()
          || spec.instrumentOrder != null;
    }

    boolean usesOneLogDeterminant() {
      return by(Estimator.ML) ? spec.isSpatial() : spec.hasLag() && weights == 1 && !isSystem();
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
              "--dynamic or --effects without --time",
              "give --time",
              r -> !r.spec.isPanel() && (r.spec.dynamic || r.spec.effects != null)),
          new Rule(
              "a number of periods with --id or --time",
              "give only the columns",
              r -> r.spec.periods != null && (r.spec.id != null || r.spec.time != null)),
          new Rule(
              "diagnose without --weights", "give --weights", r -> r.diagnose && r.weights == 0),
          new Rule(
              "diagnose with a spatial model, --method, --transform or --omit",
              "diagnose the plain ols model",
              r ->
                  r.diagnose
                      && (r.spec.type != ModelType.OLS
                          || r.spec.estimator != null
                          || r.spec.transform != null
                          || !r.spec.omit.isEmpty())),
          new Rule(
              "diagnose with --robust on one cross-section equation",
              "leave --robust out",
              r -> r.diagnose && r.spec.robust && !r.usesPanelPass()),
          new Rule(
              "--permutations with fit, panels, systems or several --weights",
              "diagnose one cross-section",
              r -> r.spec.permutations > 0 && (!r.diagnose || r.usesPanelPass())),
          new Rule(
              "a spatial model without --weights",
              "give --weights, or use --model ols",
              r -> r.weights == 0 && r.spec.type != ModelType.OLS),
          new Rule(
              "--dynamic, systems or several --weights with a model other than sar or sdm",
              "use --model sar or sdm",
              r ->
                  (r.spec.dynamic || r.isSystem() || r.weights > 1)
                      && r.fits(spec -> !spec.hasLag() || spec.hasError())),
          new Rule(
              "systems or several --weights by maximum likelihood",
              "use --method 2sls or gmm",
              r -> (r.isSystem() || r.weights > 1) && !r.diagnose && r.by(Estimator.ML)),
          new Rule(
              "sem, sdem or sac on a panel by 2sls or gmm",
              "use --method ml",
              r -> r.spec.isPanel() && r.spec.hasError() && !r.by(Estimator.ML)),
          new Rule(
              "--effects random with --dynamic, --robust, 2sls, gmm, systems or several --weights",
              "use --effects unit",
              r ->
                  r.spec.effects() == Effects.RANDOM
                      && (r.spec.dynamic
                          || r.spec.robust
                          || !r.by(Estimator.ML)
                          || r.isSystem()
                          || r.weights > 1)),
          new Rule(
              "--correction except on a panel by maximum likelihood",
              "leave --correction out",
              r -> r.spec.correction != null && !r.isPanelLikelihood()),
          new Rule(
              "--correction lee-yu without fixed effects",
              "leave --correction out",
              r ->
                  r.spec.correction == Correction.LEE_YU
                      && !r.spec.hasUnitEffects()
                      && !r.spec.hasPeriodEffects()),
          new Rule(
              "--transform with maximum likelihood",
              "use --method 2sls",
              r -> r.spec.transform != null && r.isPanelLikelihood()),
          new Rule(
              "--omit on a static panel by maximum likelihood",
              "choose the model with --model",
              r -> !r.spec.omit.isEmpty() && r.isPanelLikelihood() && !r.spec.dynamic),
          new Rule(
              "--robust with ols or slx on a panel",
              "use --method gmm with sar or sdm, and --omit rho",
              r -> r.spec.robust && r.isPanelLikelihood() && !r.spec.isSpatial()),
          new Rule(
              "--method 2sls or gmm with ols or slx",
              "leave --method out, or use --model sar or sdm",
              r -> !r.by(Estimator.ML) && r.fits(spec -> !spec.isSpatial())),
          new Rule(
              "--method 2sls with sem, sdem or sac",
              "use --method gmm",
              r -> r.by(Estimator.TWO_SLS) && r.spec.hasError()),
          new Rule(
              "--method 3sls with one --formula",
              "use --method 2sls",
              r -> r.by(Estimator.THREE_SLS) && !r.isSystem()),
          new Rule(
              "--method 3sls with --robust",
              "use --method 2sls or gmm",
              r -> r.by(Estimator.THREE_SLS) && r.spec.robust),
          new Rule(
              "--transform without unit effects",
              "use --effects unit or both",
              r -> r.spec.transform != null && !r.spec.hasUnitEffects()),
          new Rule(
              "--transform within with gmm or 3sls",
              "use --method 2sls",
              r -> r.spec.transform == Transform.WITHIN && !r.by(Estimator.TWO_SLS)),
          new Rule(
              "--omit on one cross-section equation with one --weights",
              "choose the model with --model",
              r -> !r.spec.omit.isEmpty() && !r.usesPanelPass()),
          new Rule(
              "--robust with maximum likelihood",
              "use --method gmm",
              r -> r.spec.robust && r.by(Estimator.ML) && r.spec.isSpatial()),
          new Rule(
              "--endogenous, --instruments or --instrument-order by ml, or by gmm for sar, sdm, sem or sdem on one cross-section",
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
              "--logdet with least squares, several --weights, a system, or sem or sdem by gmm",
              "leave --logdet out",
              r -> r.spec.logDet != LogDeterminantMethod.AUTO && !r.usesOneLogDeterminant()),
          new Rule(
              "--islands without --weights",
              "leave --islands out",
              r -> r.spec.islands != null && r.weights == 0));

  private Combinations() {}

  static void check(Request request) {
    for (Rule rule : RULES) {
      if (rule.applies.test(request)) {
        throw new SpilloverException("cannot use " + rule.refused + "; " + rule.instead);
      }
    }
  }
}
