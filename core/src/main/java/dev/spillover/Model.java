package dev.spillover;

import dev.spillover.internal.formula.FormulaParser;
import dev.spillover.internal.model.Fitter;
import dev.spillover.internal.model.Preparer;
import dev.spillover.internal.specification.Islands;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.specification.RowMatch;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Nulls;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A model and how to fit it. It is immutable: each option returns a new one.
 *
 * <pre>{@code
 * Fit fit = Model.sar("CRIME ~ INC + HOVAL").id("POLYID").fit(data, weights.rowNormalized());
 * }</pre>
 *
 * <p>The general model is y = ρWy + Xβ + u with u = λMu + e, where X may hold lagged regressors.
 * Without ρ and λ it is fitted by least squares. Otherwise, unless another {@link Estimator} is
 * chosen, the estimates are the global maximum of the normal likelihood, and their covariance is
 * the inverse of the expected information.
 */
public final class Model {

  private final Request request;

  private Model(Request request) {
    this.request = request;
  }

  /**
   * A model of this type. The formula is like R's: {@code y ~ x + log(z) + I(x^2) + a*b + factor(g)
   * - 1}.
   *
   * @throws SpilloverException if the formula cannot be read
   */
  public static Model of(ModelType type, String formula) {
    Nulls.refuse(type, "type");
    Nulls.refuse(formula, "formula");
    return new Model(new Request(type, List.of(formula)));
  }

  /** Ordinary least squares. */
  public static Model ols(String formula) {
    return of(ModelType.OLS, formula);
  }

  /** Least squares with lagged regressors. */
  public static Model slx(String formula) {
    return of(ModelType.SLX, formula);
  }

  /** The spatial lag model. */
  public static Model sar(String formula) {
    return of(ModelType.SAR, formula);
  }

  /** The spatial Durbin model. */
  public static Model sdm(String formula) {
    return of(ModelType.SDM, formula);
  }

  /** The spatial error model. */
  public static Model sem(String formula) {
    return of(ModelType.SEM, formula);
  }

  /** The spatial Durbin error model. */
  public static Model sdem(String formula) {
    return of(ModelType.SDEM, formula);
  }

  /** The model with both a spatial lag and spatial errors. */
  public static Model sac(String formula) {
    return of(ModelType.SAC, formula);
  }

  /**
   * Joins rows to units on this column. The default is the column that the weights file names.
   * Failing that, it is a column that holds exactly the weights' ids, or else the rows' numbers,
   * and the fit warns unless the two agree.
   */
  public Model id(String column) {
    Nulls.refuse(column, "column");
    return with(next -> next.id = column);
  }

  /**
   * Gives row k to the unit whose id is the number k, whatever the columns hold. That need not be
   * the order of {@link Weights#ids}. The rows count from 0 if the weights have a unit 0, and
   * otherwise from 1, with a warning if 0 would fit too.
   */
  public Model matchByRowNumber() {
    return with(next -> next.match = RowMatch.ROW_NUMBER);
  }

  /** The same, with the first row as the unit with this id: 0 or 1. */
  public Model matchByRowNumber(int first) {
    boolean fromZero = Limits.within("the first row's number", first, 0, 1) == 0;
    return with(
        next -> next.match = fromZero ? RowMatch.ROW_NUMBER_FROM_0 : RowMatch.ROW_NUMBER_FROM_1);
  }

  /**
   * Takes the rows to be in the order of {@link Weights#ids}, which {@link Weights#lag} uses too.
   * Any further weights are matched with the first on their ids.
   */
  public Model matchInWeightsOrder() {
    return with(next -> next.match = RowMatch.WEIGHTS_ORDER);
  }

  /** Takes the table as a panel: at most one row for each unit and period, in any order. */
  public Model panel(String idColumn, String periodColumn) {
    Nulls.refuse(idColumn, "idColumn");
    Nulls.refuse(periodColumn, "periodColumn");
    return id(idColumn).time(periodColumn);
  }

  /** The same, with the id as for {@link #id}. Periods are numbers, dates, quarters or months. */
  public Model time(String column) {
    Nulls.refuse(column, "column");
    return with(next -> next.time = column);
  }

  /**
   * Takes the table as a panel that needs no ids: this many periods one after another, with the
   * rows of each matched as by {@link #matchByRowNumber()}, unless another match is named. Plain
   * columns are then read where they lie.
   */
  public Model periods(int count) {
    return with(
        next -> next.periods = Limits.within("the number of periods", count, 1, Limits.ROWS));
  }

  /** A panel's effects. The default is {@link Effects#UNIT}. */
  public Model effects(Effects effects) {
    Nulls.refuse(effects, "effects");
    return with(next -> next.effects = effects);
  }

  /**
   * Adds a fixed effect for each level of these columns, without forming dummies. {@code
   * "region:year"} has one for each pair of levels.
   */
  public Model absorb(String... columns) {
    Nulls.refuse(columns, "columns");
    return with(next -> next.setAbsorb(List.of(columns)));
  }

  /** Adds {@code tau} on y[t-1] and {@code eta} on Wy[t-1], and makes GMM the default. */
  public Model dynamic() {
    return with(next -> next.dynamic = true);
  }

  /** For a panel by maximum likelihood. The default is {@link Correction#LEE_YU}. */
  public Model correction(Correction correction) {
    Nulls.refuse(correction, "correction");
    return with(next -> next.correction = correction);
  }

  /** The default is {@link Transform#FOD}. */
  public Model transform(Transform transform) {
    Nulls.refuse(transform, "transform");
    return with(next -> next.transform = transform);
  }

  /**
   * Holds these at zero: {@code rho}, {@code tau}, {@code eta}, or with several weights one like
   * {@code rho2}. Any estimator takes it.
   */
  public Model omit(String... coefficients) {
    Nulls.refuse(coefficients, "coefficients");
    return with(next -> next.omit = List.of(coefficients));
  }

  /**
   * Adds a simultaneous equation, for {@link #fitSystem}. A term that is another equation's
   * response is endogenous.
   */
  public Model equation(String formula) {
    Nulls.refuse(formula, "formula");
    return with(next -> next.addEquation(formula));
  }

  /** Lags only these terms of the formula, in slx, sdm and sdem. */
  public Model durbin(String... terms) {
    Nulls.refuse(terms, "terms");
    return with(next -> next.durbin = List.of(terms));
  }

  /** Uses these weights as M, in sdem and sac. */
  public Model errorWeights(Weights weights) {
    Nulls.refuse(weights, "weights");
    return with(next -> next.errorWeights = SpatialWeights.of(weights));
  }

  /** The default is {@link Estimator#ML}, which for ols and slx is least squares. */
  public Model estimator(Estimator estimator) {
    Nulls.refuse(estimator, "estimator");
    return with(next -> next.estimator = estimator);
  }

  /**
   * Treats these terms or columns as correlated with the errors. So is every term that uses all the
   * columns of one of them, and so are their spatial lags.
   */
  public Model endogenous(String... terms) {
    Nulls.refuse(terms, "terms");
    return with(next -> next.endogenous = List.of(terms));
  }

  /** Adds instruments from outside the model, written like a formula's terms. */
  public Model instruments(String... terms) {
    Nulls.refuse(terms, "terms");
    return with(next -> next.instruments = FormulaParser.parseInstruments(List.of(terms)));
  }

  /**
   * Uses the exogenous columns' lags up to this order as instruments. The default is 2 with a
   * spatial lag of y, 1 for slx with an endogenous term, and otherwise 0.
   */
  public Model instrumentOrder(int order) {
    return with(next -> next.setInstrumentOrder(order));
  }

  /** Makes {@link #diagnose} also test Moran's I of the response by this many permutations. */
  public Model permutations(int count) {
    return with(next -> next.setPermutations(count));
  }

  /** Stays valid under heteroskedasticity. It is short for {@code vcov(Vcov.robust())}. */
  public Model robust() {
    return vcov(Vcov.robust());
  }

  /**
   * Says what the errors may do. Unless an estimator is named, the fit takes one that is consistent
   * under that.
   */
  public Model vcov(Vcov errors) {
    Nulls.refuse(errors, "errors");
    return with(next -> next.errors = errors.rules);
  }

  /** Chooses the log-determinant's method. The default is {@link LogDeterminantMethod#AUTO}. */
  public Model logDeterminant(LogDeterminantMethod method) {
    Nulls.refuse(method, "method");
    return with(next -> next.logDet = method);
  }

  /** Keeps units without neighbours, whose spatial lag is zero, and does not warn of them. */
  public Model keepIslands() {
    return with(next -> next.islands = Islands.KEEP);
  }

  /** Removes units without neighbours, and each unit that this leaves without any. */
  public Model dropIslands() {
    return with(next -> next.islands = Islands.DROP);
  }

  /**
   * Removes each unit that lacks a row, or a value that the model uses, from the data and from the
   * weights, which are then normalised afresh. By default a missing value is refused.
   */
  public Model dropMissing() {
    return with(next -> next.missing = MissingValues.DROP);
  }

  /** Takes each row that lacks a value that the model uses as {@link #absent}. */
  public Model skipMissing() {
    return with(next -> next.missing = MissingValues.SKIP);
  }

  /** Refuses a panel's absent rows too, and not only missing values. */
  public Model refuseMissing() {
    return with(next -> next.missing = MissingValues.REFUSE);
  }

  /** Says what it means that a unit has no row. The default is {@link Absence#UNOBSERVED}. */
  public Model absent(Absence meaning) {
    Nulls.refuse(meaning, "meaning");
    return with(next -> next.absent = meaning);
  }

  /**
   * Ends the fit with a {@link java.util.concurrent.CancellationException} once it has run for so
   * long. What its result computes on request, such as impacts after GMM, has as long again.
   */
  public Model timeLimit(Duration limit) {
    Nulls.refuse(limit, "limit");
    Words.require(
        limit.compareTo(Duration.ZERO) > 0, "the time limit must be above 0, not " + limit);
    return with(next -> next.timeLimit = limit);
  }

  /** Uses this many threads, in place of all processors. The results do not depend on it. */
  public Model threads(int threads) {
    return with(next -> next.threads = Limits.threads(threads));
  }

  /** Seeds the random probes and permutations. The same input and seed give the same results. */
  public Model seed(long seed) {
    return with(next -> next.seed = seed);
  }

  /**
   * Describes each stage to this listener as it begins, on the thread that called the fit. It also
   * hears at once of a factor with very many levels. The wording may change between releases.
   */
  public Model progress(Consumer<String> listener) {
    Nulls.refuse(listener, "listener");
    return with(next -> next.progress = listener);
  }

  /**
   * Fits the model. The weights are used as they are, so normalise them first; ols needs none.
   * Neither they nor the table are changed, and no thread outlives the call.
   *
   * @throws SpilloverException if the input or the options are wrong
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted, or the
   *     time limit passes
   * @throws OutOfMemoryError with an estimate of the heap that the fit needs
   */
  public Fit fit(Table data, Weights... weights) {
    return only(() -> fitSystem(data, weights).equations());
  }

  /** The same for any number of equations. */
  public SystemFit fitSystem(Table data, Weights... weights) {
    Nulls.refuse(data, "data");
    Nulls.refuse(weights, "weights");
    return Fitter.fit(request, data, unwrap(weights));
  }

  /**
   * Tests an ols model's residuals for spatial dependence, unequal variances and non-normality. On
   * a panel, it tests which of rho, tau and eta the model needs.
   *
   * @throws SpilloverException if the input or the options are wrong
   */
  public Diagnostics diagnose(Table data, Weights... weights) {
    return only(() -> diagnoseSystem(data, weights));
  }

  /** The same for each of any number of equations. */
  public List<Diagnostics> diagnoseSystem(Table data, Weights... weights) {
    Nulls.refuse(data, "data");
    Nulls.refuse(weights, "weights");
    return Fitter.diagnose(request, data, unwrap(weights));
  }

  /**
   * Does once the work that all responses on these regressors and weights share, for fitting many.
   *
   * @throws SpilloverException if the input or the options are wrong, or the model cannot be
   *     prepared
   */
  public PreparedModel prepare(Table data, Weights... weights) {
    Nulls.refuse(data, "data");
    Nulls.refuse(weights, "weights");
    return Preparer.prepare(request, data, unwrap(weights));
  }

  private static List<SpatialWeights> unwrap(Weights... weights) {
    return Stream.of(weights).map(SpatialWeights::of).toList();
  }

  private <T> T only(Supplier<List<T>> results) {
    if (request.formulas.size() > 1) {
      throw ModelFault.SEVERAL_EQUATIONS.error();
    }
    return results.get().get(0);
  }

  private Model with(Consumer<Request> change) {
    return new Model(Options.changed(request, change));
  }
}
