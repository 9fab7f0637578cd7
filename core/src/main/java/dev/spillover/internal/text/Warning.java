package dev.spillover.internal.text;

import java.util.Comparator;
import java.util.List;

/** What a result can warn of. */
public enum Warning implements Message.Code {
  SELF_LINKS("{0} has {1} from a unit to itself; the diagonal was set to zero"),
  REPEATED_LINKS("{0} has {1}; each link counts once"),
  VALUES_MAY_BE_DISTANCES(
      "the values in {0} vary and were taken as weights, though such files often hold distances; say which with {LINK_VALUES WEIGHT}, {LINK_VALUES BINARY} or {LINK_VALUES INVERSE}"),
  AT_EDGE(
      "{0} = {1} is at the edge of its interval {2}, where standard errors and tests are unreliable; look for a trend or a regressor that is missing, or try other weights"),
  OUTSIDE_INTERVAL(
      "{0} = {1} is outside its interval {2}, where the model has no meaning; look for a trend or a regressor that is missing, or try other weights"),
  ID_COLUMN_ABSENT(
      "{0} takes its ids from a column {1}, which {2} lacks, so rows were matched by their position; name the id column with {ID}, or confirm the order with {MATCH ROW_NUMBER}"),
  MATCHED_BY_POSITION(
      "{0}, so the rows of {1} were matched by their position, and the results are wrong if they are in another order; name the id column with {ID}, or confirm the order with {MATCH ROW_NUMBER}"),
  OTHER_ID_COLUMNS(
      "rows were matched by their position, as {0} confirms; but the ids of {1} also stand, in another order, in {2}, so choose with {ID}"),
  ID_COLUMN_FOUND(
      "rows were matched on {0}, which holds exactly the ids of {1}; confirm it with {ID}, or keep the rows' order with {MATCH ROW_NUMBER}"),
  EMPTY_PERIOD_LEFT_OUT("left out the period {0}, since {1} is missing for every unit in {2}"),
  INCOMPLETE_UNITS_LEFT_OUT("left out {0} with missing values: {1}"),
  ISLANDS_LEFT_OUT("left out {0} with no neighbours: {1}"),
  ISLANDS(
      "{0} has {1} with no neighbours, and so a spatial lag of 0: {2}; choose with {ISLANDS keep} or {ISLANDS drop}"),
  REGRESSOR_DROPPED("dropped {0}, as a linear combination of earlier columns"),
  INFLATION_UNDEFINED(
      "the regressors add up to a constant, so their variance inflation is undefined; keep the intercept"),
  HIGH_INFLATION(
      "the variance inflation of {0} is above {1}, so their separate effects are poorly determined"),
  TESTS_UNDEFINED(
      "{0} cannot be computed, because lagging the regressors gives nothing that they do not span"),
  INSTRUMENT_DROPPED(
      "dropped the instrument {0}, which is a linear combination of those before it"),
  WEAK_INSTRUMENTS(
      "weak instruments: the first-stage F is below {0} for {1}, so estimates may be biased and their standard errors too small"),
  FIRST_STEP_AT_EDGE(
      "the first step put {0} at {1}, at or past the edge of its interval {2}, and the estimates start from there; compare {METHOD ML}"),
  LAMBDA_WITHOUT_ERROR("this estimator gives lambda no standard error; with {ROBUST} it does"),
  NO_BEST_MOMENT(
      "these weights fill in too much to give the diagonal of G, so both rounds use P = W: the estimates and standard errors are valid, but less efficient"),
  NEAR_UNIT_ROOT(
      "the uncorrected estimates are close to a unit root, where the bias correction is unreliable; compare {METHOD GMM}"),
  CORRECTION_LEFT_OUT(
      "the bias correction is left out, since {0}; tau is biased downwards by order 1/T, so compare {METHOD GMM}"),
  ROUGH_PROBES("after {0} probes the standard errors may still be off by {1}%"),
  ROUGH_APPROXIMATION(
      "the approximate traces may move the spatial estimates by {0}% of a standard error; another {SEED} shows how much"),
  IMPACTS_BY_SERIES(
      "these weights fill in too much to be factorised, so the split of the impacts into direct and indirect rests on a series; its error in the mean diagonal of G is under {0}"),
  SINGULAR_INFORMATION(
      "the information matrix is singular, so standard errors are undefined: the data cannot tell the spatial parameters apart; try sar or sem"),
  UNEQUAL_VARIANCES(
      "the error variance follows the regressors (Koenker, p {0}), so standard errors may be off; {1} allows for it"),
  VARIANCE_FOLLOWS_LINKS(
      "the error variance follows the neighbours (p {0}), so maximum likelihood is inconsistent; use {1}"),
  PERIOD_SHOCKS(
      "the units share shocks in each period (p {0}){1}; these pass for spatial dependence, so use {EFFECTS BOTH}{2}"),
  SPATIAL_RESIDUALS(
      "the residuals are still spatially correlated (p {0}){1}, so rho may be biased; {2}"),
  SERIAL_CORRELATION(
      "the errors are serially correlated (p {0}){1}, which these standard errors do not allow for; use {VCOV CLUSTER}{2}"),
  SERIAL_IN_DYNAMIC(
      "the errors are serially correlated (p {0}){1}, so y[t-1] is no instrument and tau is biased; {VCOV CLUSTER} cannot cure that, so add lags of the regressors, or fit a static model"),
  OVERIDENTIFIED(
      "the overidentification test rejects (p {0}): an instrument is invalid, a lag is missing, or errors are spatial or serial; compare other models"),
  ONLY_LAG_INSTRUMENTED(
      "{INSTRUMENTS} is given without {ENDOGENOUS}, so {0}; name any endogenous regressor"),
  PERIOD_DUMMIES(
      "the periods have {0} of their own, such as {1}, and such dummies bias rho and lambda downwards; use {EFFECTS BOTH} in their place"),
  UNIT_DUMMIES(
      "{0} each belong to a few units, such as {1}, and so many bias {2}; drop them, or in a panel use {EFFECTS UNIT} alone"),
  MANY_LEVELS(
      "{0} has {1}, each with a coefficient; if those are of no interest, {ABSORB} removes them more quickly"),
  UNCORRECTED(
      "{CORRECTION NONE} fits the effects as dummies, which biases {0}; leave it out, or use {METHOD GMM}"),
  ML_FAR_FROM_GMM(
      "GMM puts tau at {0} (s.e. {1}), so {2} may be too few to correct the bias of maximum likelihood; use {METHOD GMM}"),
  LOOKS_LIKE_DEGREES(
      "{0} look like degrees, but distances were taken in the plane; choose with {GREAT_CIRCLE} or {PLANAR}"),
  SAME_PLACE(
      "{0} has {1} between units at the same place, which were given the shortest other distance, {2}"),
  REGRESSOR_ABSORBED("dropped {0}, as a linear combination of the effects and earlier columns"),
  WITHIN_BIAS(
      "the within transform is biased by order 1/T in a dynamic model, tau downwards; {TRANSFORM FOD} is not"),
  GMM_TESTS_LEFT_OUT("the GMM tests are left out: {0}"),
  NO_RANDOM_VARIANCE(
      "the variance of the random effects is estimated at zero, so these are the pooled estimates; {EFFECTS NONE} says the same"),
  RANDOM_EFFECTS_REJECTED(
      "Hausman's test rejects random effects (p {0}), so these estimates may be biased; use {EFFECTS UNIT}"),
  IMPACTS_WITHHELD("the impacts are withheld, since the model has no meaning at these estimates"),
  LAGS_AT_EDGE("the estimates of rho are {0} their interval: {1}"),
  STABILITY_UNCHECKED("stability is not checked and the long-run impacts are withheld, since {0}"),
  UNSTABLE(
      "the estimates are unstable, with the spectral radius {0}: a shock never dies out, so the long-run impacts are withheld; consider differencing the data"),
  NOTHING_REMOVED(
      "the formula removes {0}, which is not among its terms; a name with a hyphen goes in `backticks`"),
  SLASH_ON_NUMBERS(
      "the slash after {0} nests terms, as in R: a/b is a + a:b. For a ratio write I(a/b)"),
  SIMILAR_LEVELS(
      "{0} has levels that differ only in case, blanks, punctuation or trailing zeros, and each was kept apart: {1}; if they are the same, spell them alike"),
  LEVELS_LIKE_NUMBERS(
      "{0} was taken as a factor of {1}, though they look like numbers, such as {2}; write them as plain numbers, or confirm it with factor({0})"),
  PARTLY_ENDOGENOUS(
      "{0} was taken as exogenous, though it is a part of {1}, which is not; if it is endogenous too, name it with {ENDOGENOUS}"),
  NONLINEAR_FEEDBACK(
      "{0} depends on another equation's response, so it is endogenous; but impacts and predictions hold it fixed, and leave out the feedback through it"),
  PAST_AS_REGRESSOR(
      "{0} holds past errors, so under unit effects the estimates are biased by order 1/T; for the response's own past use {DYNAMIC}"),
  NEARLY_EXACT_FIT(
      "the fit of {0} is nearly perfect, so its errors may be only rounding, and its standard errors mean little; check whether the regressors add up to it"),
  ONLY_TOTAL_IMPACT(
      "the direct and indirect impacts of {0} are undefined, since the data cannot tell it from its lag; the total holds if the two are equal"),
  NO_AVERAGE_IMPACTS(
      "no one impact is that of {0}, which enters through several terms, and {1} has no average impacts; add the terms' impacts up at chosen values"),
  POSSIBLE_UNIT_ROOT(
      "tau + rho + eta is {0} (s.e. {1}) and may be 1, where there is no long run, so reports leave it out; read the short run, or difference the data"),
  UNNAMED_ISLANDS_LEFT_OUT("left out {0} that {1} counts but does not name");

  /** Those that put the estimates in doubt, the gravest first. */
  private static final List<Warning> GRAVE =
      List.of(
          MATCHED_BY_POSITION,
          ID_COLUMN_ABSENT,
          ID_COLUMN_FOUND,
          OUTSIDE_INTERVAL,
          LAGS_AT_EDGE,
          UNSTABLE,
          IMPACTS_WITHHELD,
          SINGULAR_INFORMATION,
          NEARLY_EXACT_FIT,
          PERIOD_DUMMIES,
          UNIT_DUMMIES,
          PERIOD_SHOCKS,
          SERIAL_IN_DYNAMIC,
          CORRECTION_LEFT_OUT,
          ML_FAR_FROM_GMM,
          NEAR_UNIT_ROOT,
          WITHIN_BIAS,
          PAST_AS_REGRESSOR,
          UNCORRECTED,
          SPATIAL_RESIDUALS,
          VARIANCE_FOLLOWS_LINKS,
          RANDOM_EFFECTS_REJECTED,
          SERIAL_CORRELATION,
          OVERIDENTIFIED,
          WEAK_INSTRUMENTS,
          AT_EDGE,
          FIRST_STEP_AT_EDGE,
          POSSIBLE_UNIT_ROOT);

  private final String template;

  Warning(String template) {
    this.template = template;
  }

  /** The others keep their order, which is that of the work. */
  public static List<Message> gravestFirst(List<Message> warnings) {
    // The warning about GMM says all that the general one does.
    boolean ofGmm =
        warnings.stream().anyMatch(each -> each.code() == VarianceMessage.FEW_CLUSTERS_FOR_GMM);
    return warnings.size() < 2
        ? warnings
        : warnings.stream()
            .filter(each -> !ofGmm || each.code() != VarianceMessage.FEW_CLUSTERS)
            .sorted(
                Comparator.comparingInt(
                    each ->
                        each.code().isGravest()
                            ? -1
                            : each.code() instanceof Warning own && GRAVE.contains(own)
                                ? GRAVE.indexOf(own)
                                : GRAVE.size()))
            .toList();
  }

  @Override
  public String template() {
    return template;
  }
}
