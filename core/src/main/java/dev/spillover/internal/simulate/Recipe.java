package dev.spillover.internal.simulate;

import static dev.spillover.internal.text.Words.require;

import dev.spillover.Absence;
import dev.spillover.Effects;
import dev.spillover.ModelType;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.specification.Islands;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a data set is drawn. */
public final class Recipe extends Options {
  public static final String ID = "id";
  public static final String PERIOD = "period";
  public static final String CLUSTER = "cluster";

  public List<Truth> equations = List.of();

  /** T; 0 for a cross-section. A dynamic panel has one more, which supplies the past. */
  public int periods;

  public @Nullable Effects effects;
  public @Nullable Integer burnIn;
  public Distribution regressors = Distribution.NORMAL;
  public Distribution errors = Distribution.NORMAL;
  public @Nullable Distribution effectDraws;
  public double effectDependence;
  public double errorCorrelation;
  public double serialCorrelation;

  /** How many groups of units share shocks; 0 for none. */
  public int clusters;

  public @Nullable Double clusterCorrelation;
  public @Nullable Absence absent;

  /** The chance that a row is absent. */
  public @Nullable Double absentShare;

  public @Nullable SpatialWeights errorWeights;
  public long seed = Calls.DEFAULT_SEED;
  public int threads = Runtime.getRuntime().availableProcessors();

  public void addEquation(String text) {
    Truth added = Truth.parse(text);
    if (responses().contains(added.response())) {
      throw ModelFault.SAME_DRAWN_RESPONSE.error(added.response());
    }
    equations = Stream.concat(equations.stream(), Stream.of(added)).toList();
  }

  List<String> responses() {
    return equations.stream().map(Truth::response).toList();
  }

  /** The columns that are drawn. */
  List<String> exogenous() {
    return equations.stream()
        .flatMap(each -> each.terms().stream())
        .distinct()
        .filter(name -> !responses().contains(name))
        .toList();
  }

  private boolean has(String pattern) {
    return has(pattern, any -> true);
  }

  private boolean has(String pattern, DoublePredicate counts) {
    return equations.stream()
        .flatMap(each -> each.values().entrySet().stream())
        .anyMatch(each -> each.getKey().matches(pattern) && counts.test(each.getValue()));
  }

  public boolean isDynamic() {
    return has("tau|eta\\d*");
  }

  Distribution effectLaw() {
    return Objects.requireNonNullElse(effectDraws, Distribution.NORMAL);
  }

  boolean hasPeriodEffects() {
    return effects == Effects.TIME || effects == Effects.BOTH;
  }

  boolean hasUnitEffects() {
    return periods > 0 && effects != Effects.NONE && effects != Effects.TIME;
  }

  /** A dynamic panel's is 0. */
  int firstPeriod() {
    return isDynamic() ? 0 : 1;
  }

  int drawnPeriods() {
    return Math.max(1, periods + 1 - firstPeriod());
  }

  /** The kind that is drawn, if any is. */
  public Optional<Absence> absence() {
    return absentShare == null || absentShare == 0
        ? Optional.empty()
        : Optional.of(Objects.requireNonNullElse(absent, Absence.UNOBSERVED));
  }

  boolean hasGone() {
    return absence().equals(Optional.of(Absence.GONE));
  }

  int burnIn() {
    return isDynamic() ? Objects.requireNonNullElse(burnIn, 40) : 0;
  }

  /** The least model that holds every coefficient named. */
  public ModelType modelType() {
    return leastModel(any -> true);
  }

  /** The least model that holds every coefficient that is not zero. */
  public ModelType trueModel() {
    return leastModel(value -> value != 0);
  }

  private ModelType leastModel(DoublePredicate counts) {
    boolean lag = has("rho\\d*", counts) || isDynamic() || equations.size() > 1;
    boolean durbin = has("W\\..*", counts);
    if (has("lambda", counts)) {
      return lag ? ModelType.SAC : durbin ? ModelType.SDEM : ModelType.SEM;
    }
    return durbin ? (lag ? ModelType.SDM : ModelType.SLX) : lag ? ModelType.SAR : ModelType.OLS;
  }

  /** The options that fit the drawn table as a model of this type. */
  public Request request(ModelType type, int weights) {
    Request request = new Request(type, equations.stream().map(Truth::formula).toList());
    request.id = ID;
    request.time = periods > 0 ? PERIOD : null;
    request.effects = effects;
    request.dynamic = isDynamic();
    request.errorWeights = request.form().hasError() ? errorWeights : null;
    // A fit that takes units to be gone must drop those without neighbours, as a user's does.
    request.islands = absence().isPresent() ? null : Islands.KEEP;
    request.threads = threads;
    request.weights = weights;
    return request;
  }

  void check() {
    require(
        absent == null || absentShare != null,
        "absent needs absent-share, the share of the rows; give it");
    require(
        absentShare == null || (absentShare >= 0 && absentShare < 1),
        "absent-share must be at least 0 and below 1");
    require(Math.abs(serialCorrelation) < 1, "serial-correlation must lie between -1 and 1");
    require(
        serialCorrelation == 0 || periods > 0,
        "serial-correlation needs a panel; give the periods");
    require(
        clusterCorrelation == null || clusters > 0,
        "cluster-correlation needs clusters; give their number");
    require(
        clusterCorrelation == null || (clusterCorrelation >= 0 && clusterCorrelation < 1),
        "cluster-correlation must be at least 0 and below 1");
    require(
        clusters == 0 || !(responses().contains(CLUSTER) || exogenous().contains(CLUSTER)),
        "the clusters take the column cluster; give the variable another name");
    require(
        periods > 0 || (!isDynamic() && effects == null),
        "tau, eta and effects need a panel; give the periods");
    require(
        burnIn == null || isDynamic(),
        "only a dynamic model is burnt in; name tau or eta, or leave burn-in out");
    require(
        effectDraws == null || (periods > 0 && effects != Effects.NONE),
        "effect-draws needs a panel with effects; leave it out");
    require(Math.abs(effectDependence) < 1, "effect-dependence must lie between -1 and 1");
    require(
        effectDependence == 0 || hasUnitEffects(),
        "effect-dependence needs a panel with effects of the units; leave it out");
    require(
        errorWeights == null || has("lambda"),
        "error weights need lambda; name it, or leave them out");
    require(
        errorCorrelation == 0 || equations.size() > 1,
        "error-correlation needs several equations; leave it out");
    require(
        errorCorrelation < 1 && errorCorrelation * (equations.size() - 1) > -1,
        "error-correlation must be below 1, and above -1 over the number of other equations");
  }

  /** The true values in their places, for so many weights. */
  Coefficients coefficients(int weights) {
    List<String> names = new ArrayList<>();
    List<CoefficientRole> roles = new ArrayList<>();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int i = 0; i < equations.size(); i++) {
      for (Map.Entry<String, Double> each : equations.get(i).values().entrySet()) {
        names.add(each.getKey());
        roles.add(role(i, each.getKey(), weights));
        values.add(each.getValue());
      }
    }
    return Coefficients.named(
        names, roles, values.build().toArray(), new double[names.size()][names.size()]);
  }

  private CoefficientRole role(int equation, String name, int weights) {
    if (name.equals(ModelForm.INTERCEPT) || name.equals(ModelForm.LAMBDA)) {
      return CoefficientRole.other(equation);
    }
    if (name.equals("tau")) {
      return CoefficientRole.response(equation, true, equation, CoefficientRole.UNLAGGED);
    }
    if (ModelForm.isReserved(name)) {
      List<String> known =
          IntStream.rangeClosed(1, weights)
              .mapToObj(a -> name.substring(0, 3) + (weights == 1 ? "" : a))
              .toList();
      require(
          known.contains(name),
          name + " is no coefficient on these weights; write " + String.join(" or ", known));
      return CoefficientRole.response(
          equation, name.startsWith("eta"), equation, known.indexOf(name));
    }
    int lag = name.startsWith(Truth.LAG_PREFIX) ? 0 : CoefficientRole.UNLAGGED;
    int other = responses().indexOf(Truth.source(name));
    return other >= 0
        ? CoefficientRole.response(equation, false, other, lag)
        : CoefficientRole.regressor(equation, Truth.source(name), lag);
  }
}
