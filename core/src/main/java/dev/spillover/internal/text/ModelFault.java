package dev.spillover.internal.text;

/** What can be wrong with a model, with a request to its result, or with a simulation. */
public enum ModelFault implements Message.Code {
  SEVERAL_EQUATIONS("this model has several equations; use fitSystem or diagnoseSystem"),
  NOTHING_CHANGED("{0} has none of the regressors' columns, which are {1}"),
  UNSEEN_LEVEL("{0} gives {1} a level that the fit has not seen, and so has no coefficient for"),
  CHANGES_LACK_IDS("{0} has {1}, and without {ID} it needs all {2} in their order"),
  UNKNOWN_CHANGED_ROW("{0}: {1} has no {2} {3}"),
  CHANGED_TWICE("{0}: the same unit is also on {1}; keep one"),
  CHANGED_TO_MISSING("{0}: {1} is missing; fill it in or remove the row"),
  ENDOGENOUS_INSTRUMENT(
      "{INSTRUMENTS} names {0}, which is endogenous itself, or uses a column that is; name a column from outside the model"),
  TOO_FEW_ROWS(
      "the model has {0}, but {1} gives only {2}; it needs more rows than coefficients, so drop terms or add data"),
  NAME_TAKEN(
      "the name {0} belongs to another coefficient; write the column in backticks, as `{0}`"),
  NO_REGRESSOR_LEFT("every regressor is zero, so there is nothing to estimate"),
  EXACT_FIT(
      "{0} is constant or an exact linear function of the regressors, so there is no error to model"),
  LEVEL_FOR_EACH_ROW(
      "{0} has a different level in every row, so there would be more coefficients than rows"),
  TOO_MANY_COEFFICIENTS("{0} makes more columns than the limit of {1}"),
  TOO_MANY_LEVELS(
      "factor({0}) makes more columns than the limit of {1}; {ABSORB} takes any number of levels"),
  NO_SUCH_TERM("{0} names {1}, which is no term of the formula; {2}"),
  BAD_RESPONSE("the formula's response {0}{1}"),
  EMPTY_FORMULA("the formula {0} has no regressor and no intercept"),
  MISPLACED_OFFSET("an offset is added to a formula by itself, so {0} cannot stand there"),
  MISPLACED_DOT("the dot stands for several columns, so it cannot be used in {0}; name the column"),
  NOTHING_FOR_DOT("the table has no other column for the dot in {0}"),
  TOO_FEW_VALUES("{0} has too few distinct values to be scaled, or for a polynomial of degree {1}"),
  NUMBERS_AS_TEXT(
      "{0} holds numbers with a unit, currency or flag, such as {1}, and most are distinct; write them as plain numbers, or if they are categories write factor({0})"),
  EQUAL_WEIGHTS(
      "{0} links every unit to every other with the same weight, so a unit's lag only mirrors its own value, and {1} is not identified; use fewer neighbours, or weights that fall with distance"),
  BAD_SYNTAX("{0} {1}: {2}{3}"),
  FLAT_MOMENTS(
      "the model is not identified: its moments do not depend on every coefficient; drop terms or try other weights"),
  COLUMN_NOT_IDENTIFIED(
      "{0} is not identified: what the instruments explain of its column, the other columns already span; add {INSTRUMENTS}, or drop a term or weights that repeat another"),
  TOO_FEW_INSTRUMENTS(
      "{0} is not identified: it has {1} but too few instruments, only {2}. Instruments are needed for {3}. Lags add none if no regressor is exogenous, or if they repeat the model's own columns, as for sdm on equal groups of mutual neighbours; add {INSTRUMENTS}, or drop lagged terms"),
  INSTRUMENT_FOR_EACH_ROW(
      "{0} has as many instruments as observations, so they would explain anything; lower {INSTRUMENT_ORDER} or drop terms"),
  COMBINATION("cannot use {0}; {1}"),
  EXACT_FIT_WITH_EFFECTS(
      "{0} is an exact linear function of the effects and the regressors, so there is no error to model"),
  SAME_RESPONSE("two formulas have the same response; each equation needs its own"),
  ALL_OMITTED("{OMIT} leaves the equation of {0} with nothing to estimate"),
  DEPENDENT_RESIDUALS(
      "the equations' residuals are linearly dependent, so 3SLS has no weights; drop an equation or use {METHOD TWO_SLS}"),
  IN_EQUATION("in {0}, {1}"),
  ROWS_DO_NOT_SUM_TO_ONE(
      "with period effects, the Lee-Yu transformation needs every row of the weights to sum to 1, and they do not in {0}; use {CORRECTION NONE}, or {1}"),
  TOO_FEW_OBSERVATIONS("the model has {0}, but the effects leave only {1}; drop terms or add data"),
  PAST_IS_SPANNED(
      "the column of {0} is a linear combination of the effects and the regressors; drop the regressor that repeats it, or use {OMIT} {0}"),
  RHO_NOT_IDENTIFIED(
      "rho is not identified: without the effects, Wy and the regressors give y exactly, as when all units are each other's neighbours; leave the period effects out, or use other weights"),
  ALL_ABSORBED(
      "the effects absorb every regressor, so there is nothing to estimate; try other {EFFECTS}"),
  FOREIGN_FIT("a Fit must come from a Model"),
  NO_RESPONSE_OVER_TIME(
      "only a dynamic model, with rho inside its interval, has a response over time"),
  NO_LIKELIHOOD(
      "only a model with rho or lambda, fitted by maximum likelihood, has a concentrated likelihood"),
  DROPPED_REGRESSOR_CHANGED("{0} changes {1}, which the fit dropped, so its effect is unknown"),
  NO_PREDICTION("rho is outside its interval, so the model predicts nothing"),
  LONG_RUN_AT_EDGE("the long run is too near the edge of the interval of rho for this {LOGDET}"),
  BAD_LAW("{0} takes (sd) or (mean, sd), or for uniform (from, to), not {1}"),
  SIMULATION_WITHOUT_WEIGHTS("a simulation needs weights, which give it its units"),
  TOO_MANY_DRAWN_ROWS("the data would pass the limit of {0}"),
  EXPLOSIVE_FEEDBACK(
      "the design is singular or explosive: the feedback within a period has the spectral radius {0}; {1}"),
  EXPLOSIVE_DYNAMICS(
      "the design is unstable, or explosive: the step from one period to the next has the spectral radius {0}, which must be below 1; lower tau, eta or rho"),
  EXPLOSIVE_ERRORS(
      "the design is singular or explosive: lambda W has the spectral radius {0}; lambda must lie in {1}"),
  UNKNOWN_LAYOUT("weights must be a file, {0}, not {1}"),
  TWO_METHODS_IN_ONE("the method {0} names both {1} and {2}; list them apart"),
  SAME_DRAWN_RESPONSE(
      "two equations have the response {0}; start each with its own, as in 'y2: x=1'"),
  BAD_TRUTH("an equation is like 'y: x=1, W.x=0.5, rho=0.4', so {0} cannot stand in it"),
  TRUTH_NAMED_TWICE("the equation of {0} names {1} twice"),
  BAD_RESPONSE_NAME("{0} cannot name a response"),
  TOO_MANY_INSTRUMENTS("the model passes the limit of {0}; lower {INSTRUMENT_ORDER}"),
  TOO_MUCH_FILL(
      "{0}: {1};{2} use the approximation {LOGDET CHEBYSHEV}, or for coefficients alone {METHOD GMM}"),
  TOO_LARGE_FOR_EIGENVALUES(
      "{LOGDET EIGEN} takes at most {0}, and these weights have {1}; {LOGDET AUTO} is exact at any size"),
  NOT_SYMMETRIC(
      "{LOGDET CHOLESKY} needs weights that are symmetric but for the scale of their rows, and these are not; use {LOGDET LU}"),
  OUTSIDE_INTERVAL("{0} is outside the interval {1} of these weights"),
  VANISHING_PIVOT(
      "I - rho W has a vanishing pivot at rho = {0}; move rho slightly, or use eigenvalues");

  private final String template;

  ModelFault(String template) {
    this.template = template;
  }

  @Override
  public String template() {
    return template;
  }
}
