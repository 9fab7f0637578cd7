package dev.spillover.internal.specification;

import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.ModelType;
import dev.spillover.Transform;
import dev.spillover.internal.specification.ErrorRules.Kind;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Phrase;
import java.util.List;
import java.util.function.Predicate;

/**
 * Options that do not go together, and the nearest that work. Both texts are those of a {@link
 * Phrase}.
 */
public record Rule(String refused, String instead, Predicate<Request> applies) {
  /** What {@link Request#isUneven} means. */
  public static final String UNEVEN = "absent rows, weights that change or {ABSORB}";

  public static final String GONE =
      "{ABSENT GONE}, which assumes that a unit without a row does not exist in that period";

  /** Those that hold whatever the method. */
  public static final List<Rule> GENERAL =
      List.of(
          new Rule(
              "{DYNAMIC}, {EFFECTS} or {CORRECTION} without {TIME}",
              "give {TIME}",
              r ->
                  !r.isPanel()
                      && (r.dynamic
                          || r.effects != null
                          || (r.correction != null && r.absorb.isEmpty()))),
          new Rule(
              "a number of periods with {ID} or {TIME}",
              "give only the columns",
              r -> r.periods != null && (r.id != null || r.time != null)),
          new Rule(
              "{MATCH} with {ID} or {TIME}, or without {WEIGHTS}",
              "leave {MATCH} out",
              r -> r.match != null && (r.id != null || r.time != null || r.weights == 0)),
          new Rule(
              "diagnose without {WEIGHTS}", "give {WEIGHTS}", r -> r.diagnose && r.weights == 0),
          new Rule(
              "diagnose with a spatial model, {METHOD}, {TRANSFORM}, {CORRECTION} or {OMIT}",
              "diagnose the plain ols model",
              r ->
                  r.diagnose
                      && (r.type != ModelType.OLS
                          || r.estimator != null
                          || r.transform != null
                          || r.correction != null
                          || !r.omit.isEmpty())),
          new Rule(
              "{PERMUTATIONS} with fit, panels, systems, several {WEIGHTS}, {ROBUST} or {VCOV}",
              "diagnose one cross-section",
              r ->
                  r.permutations > 0
                      && (!r.diagnose || r.isPanel() || r.isJoint() || !r.errors.isIid())),
          new Rule(
              "a spatial model without {WEIGHTS}",
              "give {WEIGHTS}, or use {MODEL OLS}",
              r -> r.weights == 0 && r.type != ModelType.OLS),
          new Rule(
              "{DYNAMIC}, systems or several {WEIGHTS} with a model other than sar or sdm",
              "use {MODEL SAR} or sdm",
              r ->
                  (r.dynamic || r.isJoint())
                      && !r.diagnose
                      && (!r.form().hasLag() || r.form().hasError())),
          new Rule(
              "{EFFECTS RANDOM} with {DYNAMIC}, {ROBUST}, {VCOV}, systems or several {WEIGHTS}",
              "use {EFFECTS UNIT}",
              r -> r.effects == Effects.RANDOM && (r.dynamic || !r.errors.isIid() || r.isJoint())),
          new Rule(
              "{VCOV DRISCOLL_KRAAY}, {LAGS}, or {VCOV CLUSTER} that names no column, without {TIME}",
              "give {TIME}, or name a column of clusters",
              r ->
                  !r.isPanel()
                      && (r.errors.kind == Kind.DRISCOLL_KRAAY
                          || r.errors.lags != null
                          || r.errors.areByUnit(null))),
          new Rule(
              "{LAGS} without {VCOV DRISCOLL_KRAAY} or {VCOV CONLEY}",
              "leave it out",
              r ->
                  r.errors.lags != null
                      && r.errors.kind != Kind.DRISCOLL_KRAAY
                      && r.errors.kind != Kind.CONLEY),
          new Rule(
              "{KERNEL}, or places for the errors, without {VCOV CONLEY}",
              "leave it out",
              r -> r.errors.namesPlaces() && r.errors.kind != Kind.CONLEY),
          new Rule(
              "{VCOV CONLEY} with a streamed panel",
              "hold the panel in memory, or use {VCOV CLUSTER} by region",
              r -> r.streamed && r.errors.kind == Kind.CONLEY),
          new Rule(
              "{ROBUST}, or any {VCOV} but clusters by unit, with sem, sdem or sac on a panel",
              "use {MODEL OLS}, slx or sar, which then need no lambda",
              r ->
                  r.isPanel()
                      && r.form().hasError()
                      && !r.errors.isIid()
                      && !r.isClusteredByUnit()),
          new Rule(
              "{CORRECTION LEE_YU} without fixed effects",
              "leave {CORRECTION} out",
              r -> r.correction == Correction.LEE_YU && !r.effectRules().areFixed()),
          new Rule(
              "{TRANSFORM} without unit effects",
              "use {EFFECTS UNIT} or both",
              r -> r.transform != null && !r.effectRules().ofUnits()),
          new Rule(
              "{OMIT} with ols, slx, sem or sdem",
              "leave {OMIT} out, since they have no rho",
              r -> !r.omit.isEmpty() && !r.form().hasLag()),
          new Rule(
              "{DURBIN} with ols, sar, sem or sac",
              "use {MODEL SLX}, sdm or sdem",
              r -> r.durbin != null && !r.form().hasDurbin()),
          new Rule(
              "{ERROR_WEIGHTS} with ols, slx, sar or sdm",
              "use {MODEL SAC} or sdem",
              r -> r.errorWeights != null && !r.form().hasError()),
          new Rule(
              "{ERROR_WEIGHTS} with sem",
              "give those weights as {WEIGHTS}",
              r -> r.errorWeights != null && r.type == ModelType.SEM),
          new Rule(
              "{LOGDET} with several {WEIGHTS}, a system, or a model that needs no log-determinant",
              "leave {LOGDET} out",
              r ->
                  r.logDet != LogDeterminantMethod.AUTO
                      && (r.isJoint() || !r.needsLogDeterminant())),
          new Rule(
              "{ISLANDS} or {INSTRUMENT_ORDER} without {WEIGHTS}",
              "leave it out",
              r -> (r.islands != null || r.instrumentOrder != null) && r.weights == 0),
          new Rule(
              "{ABSENT} with {MISSING refuse} or {MISSING drop}, or without {WEIGHTS}",
              "leave {ABSENT} out",
              r ->
                  r.absent != null
                      && (r.weights == 0
                          || (r.missing != null && r.missing != MissingValues.SKIP))),
          new Rule(
              "{ABSORB} and {DYNAMIC} without unit effects",
              "use {EFFECTS UNIT} or both",
              r -> !r.absorb.isEmpty() && r.dynamic && !r.effectRules().ofUnits()),
          new Rule(
              "{EFFECTS RANDOM} with " + UNEVEN,
              "use {EFFECTS UNIT}",
              r -> r.effects == Effects.RANDOM && r.isUneven()),
          new Rule(
              "sac where units are unobserved",
              "use sar or sem, or " + GONE,
              r -> r.type == ModelType.SAC && r.balance.unobserved()),
          new Rule(
              "sem or sdem where units are unobserved, with {ABSORB} or weights that change",
              "use ols, slx, sar or sdm, or " + GONE,
              r ->
                  r.form().hasError()
                      && r.balance.unobserved()
                      && (r.balance.changing() || !r.absorb.isEmpty())));

  public static final Rule JOINT =
      new Rule("systems or several {WEIGHTS}", "use {METHOD TWO_SLS} or gmm", Request::isJoint);
  public static final Rule INSTRUMENTS =
      new Rule(
          "{ENDOGENOUS}, {INSTRUMENTS} or {INSTRUMENT_ORDER}",
          "use {METHOD TWO_SLS} with ols, slx, sar or sdm",
          Request::namesInstruments);
  public static final Rule TRANSFORM =
      new Rule("{TRANSFORM}", "use {METHOD TWO_SLS}", r -> r.transform != null);
  public static final Rule WITHIN =
      new Rule("{TRANSFORM WITHIN}", "use {METHOD TWO_SLS}", r -> r.transform == Transform.WITHIN);
  public static final Rule CORRECTION =
      new Rule("{CORRECTION}", "leave it out", r -> r.correction != null);
  public static final Rule RANDOM_EFFECTS =
      new Rule("{EFFECTS RANDOM}", "use {EFFECTS UNIT}", r -> r.effects == Effects.RANDOM);
  public static final Rule SPATIAL_ERRORS =
      new Rule(
          "sem, sdem or sac",
          "use {METHOD GMM} on a cross-section, or {METHOD ML}",
          r -> r.form().hasError());
  public static final Rule WITHOUT_LAG =
      new Rule(
          "ols or slx", "leave {METHOD} out, or use {METHOD TWO_SLS}", r -> !r.form().hasLag());

  /** For a method that needs a balanced sample. */
  public static Rule uneven(String instead) {
    return new Rule(UNEVEN, instead, Request::isUneven);
  }

  /** For a method that needs equal error variances. */
  public static Rule robust(String instead) {
    return new Rule("{ROBUST}", instead, r -> r.errors.kind == Kind.ROBUST);
  }

  /** For a method that needs independent errors. */
  public static Rule correlated(String instead) {
    return new Rule("clusters, Conley or Driscoll-Kraay", instead, r -> r.errors.areCorrelated());
  }

  /** {@code with} is empty, or goes on to name the method. */
  public void check(Request request, String with) {
    if (applies.test(request)) {
      throw ModelFault.COMBINATION.error(new Phrase(refused + with), new Phrase(instead));
    }
  }
}
