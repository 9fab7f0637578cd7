package dev.spillover.internal.text;

/** What there is to say about absent rows, weights that change and absorbed effects. */
public enum SampleMessage implements Message.Code {
  UNOBSERVED(
      "the {0} is unbalanced, with {1} absent; their units are taken as unobserved, so the fit uses the {2} whose neighbours{3} all have rows. Absence must be unrelated to the errors; if those units do not exist then, use {ABSENT GONE}"),
  UNOBSERVED_WITHOUT_LAGS(
      "the {0} is unbalanced, with {1} absent, and the fit uses the other {2}; absence must be unrelated to the errors"),
  GONE(
      "the {0} is unbalanced, with {1} absent{2}; their units are taken not to exist then, and the fit uses {3}. If they did exist, rho, lambda and the impacts are biased towards zero, often severely; then use {ABSENT UNOBSERVED}"),
  DROPPED_UNITS_MAY_ACT(
      "if the units that were left out still act on their neighbours, rho, lambda and the impacts are biased towards zero, often severely; {MISSING skip} allows for them"),
  MISTYPED_ID(
      "{0}: the id {1} has rows in just the periods that {2} lacks, so one may be mistyped"),
  TOO_FEW_COMPLETE(
      "only {0} of the {1} have all their neighbours observed{2}, which is too few to fit; use weights with fewer links, or {ABSENT GONE}, which assumes that a unit without a row does not exist in that period"),
  NO_ROW_LEFT("no row is left to fit{0}"),
  BAD_ABSORB("{ABSORB} takes columns, or pairs such as region:year, not {0}"),
  RANK_BOUND(
      "the absorbed effects have too many levels for their rank to be counted, so its upper bound {0} is used; standard errors may be too large by at most {1}%"),
  EFFECTS_UNSETTLED(
      "the effects did not settle in {0} steps, since few rows link their levels; absorb fewer sets"),
  NO_ROOT(
      "the adjusted score has no root with {0} inside {1}; look for a trend or a regressor that is missing, or use {METHOD TWO_SLS}{2}"),
  SEVERAL_ROOTS(
      "the adjusted score has {0} roots, also at {1}; the one nearest to the maximum of the plain likelihood is given"),

  PERIOD_WITHOUT_WEIGHTS("{0} has no weights for the period {1}; it has them for {2}"),
  WEIGHTS_WITHOUT_PERIOD(
      "{0} has weights for the period {1}, which {2} lacks; its periods are {3}"),
  PERIOD_SPELT_TWICE("{0} has weights for the period {1} twice, once as {2}; keep one"),
  CHANGING_WITHOUT_PANEL("{0} has weights for each period, and so needs a panel; give {TIME}"),
  UNIT_WITHOUT_WEIGHTS(
      "{0} has a row for {1} in {2}, but {3} lacks that unit; add it there, or remove the row"),
  ISLANDS_IN_PERIODS(
      "{0} leaves {1} with no neighbours, and so a spatial lag of 0, such as {2} in {3}; choose with {ISLANDS keep} or {ISLANDS drop}"),
  NO_REDUCED_FORM(
      "the reduced form needs a fitted row for every unit that acts, and some are unobserved or lack their past");

  private final String template;

  SampleMessage(String template) {
    this.template = template;
  }

  @Override
  public boolean isGravest() {
    return this == MISTYPED_ID;
  }

  @Override
  public String template() {
    return template;
  }
}
