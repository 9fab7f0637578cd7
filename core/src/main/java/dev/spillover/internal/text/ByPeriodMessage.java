package dev.spillover.internal.text;

/** What is said of weights that change from period to period. */
public enum ByPeriodMessage implements Message.Code {
  NO_PERIODS("weights by period need at least one period"),
  NESTED("the weights of period {0} are themselves weights by period; give each period one matrix"),
  UNEQUAL_SCALING(
      "the weights of period {0} are {1}, but those of {2} are {3}; normalise all periods alike"),
  UNEQUAL_PLACES(
      "the weights of period {0} have {1} and those of {2} have {3}, but without ids nothing tells which units those are; give every period ids, or all the units"),
  NOT_ONE_MATRIX("{0} needs one matrix, but {1} holds weights by period; take those of one period"),
  NO_FILE_MATCHES("no file matches {0}, in which {1} stands for each period as the data spells it"),
  EMPTY_PERIOD("the link has no period in the column {0}"),
  PERIODS_NOT_NAMED(
      "the column {0} seems to hold periods, such as {1} and {2}; to fit a panel on weights that change, name that column with {PERIOD_COLUMN}, and otherwise keep one period or remove the column"),
  MAY_BE_PERIODS(
      "{0} was read as one matrix, since no link comes twice; if its column {1} holds the periods of weights that change, name it with {PERIOD_COLUMN}"),
  NO_PERIOD_COLUMN("{0} is no list of links whose first column is named {1}"),
  OTHER_PERIODS_DRAWN("{0} has weights for the periods {1}, but the simulation draws {2}"),
  ALSO_IN_OTHER_PERIODS("{0} (and likewise in {1})");

  private final String template;

  ByPeriodMessage(String template) {
    this.template = template;
  }

  @Override
  public String template() {
    return template;
  }
}
