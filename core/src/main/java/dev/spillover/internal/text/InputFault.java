package dev.spillover.internal.text;

/** What can be wrong with a table, a map, weights or a single value. */
public enum InputFault implements Message.Code {
  AT_PLACE("{0}: {1}"),
  EMPTY_CELL("{0} is missing; fill it in or remove the row"),
  UNIT_DIFFERS("the id is also on {0}, with another {1}; check {ID}"),
  OFF_THE_GLOBE(
      "({0}, {1}) is no longitude and latitude; give them in that order, or use {PLANAR}"),
  WILD_COORDINATE("{0} is {1}, which is no place on a map"),
  NO_SHAPE("it has no shape, and so no place; remove it"),
  COORDINATES_FOR_BLOCKS("cannot use {COORDS} with {BLOCKS}; leave it out"),
  TOO_MANY_ROWS("the table passes the limit of {0}"),
  FOREIGN_TABLE("a Table must come from Table.builder() or a reader"),
  NO_SUCH_COLUMN("{0} has no column {1}; {2}"),
  REPEATED_COLUMN("{0} has more than one column {1}; rename all but one"),
  UNREADABLE_TYPE(
      "{0}: the column {1} has the type {2}, which cannot be read; save it as numbers or text"),
  NOT_A_NUMBER(
      "{0}: {1} holds {2}, which is not a number; correct it, or if the column holds categories write factor({1})"),
  THOUSANDS_OR_DECIMALS(
      "{0}: {1} holds {2}, and the file does not show whether that mark sets thousands apart or is the decimal mark; save the numbers with a decimal point and no thousands separators"),
  SOME_PERCENT_SIGNS(
      "{0}: {1} holds {2}, but only some of its numbers have a percent sign; write them all one way"),
  OTHER_CASE("{0} has no column {1}, so {2} is used, which differs only in case"),
  WILD_VERTEX("shape {0} has the vertex ({1}, {2}), which is no place on a map"),
  TOO_MANY_VERTICES("the map passes the limit of {0} vertices"),
  NEEDS_ALL_ROWS("{0} needs all rows in memory, and this panel is streamed{1}"),
  UNEQUAL_COLUMNS("column {0} has {1}, but those before it have {2}"),
  COLUMN_ADDED_TWICE("the table already has a column {0}"),
  TOO_MANY_COLUMNS("{0} has more than the limit of {1}"),
  TABLE_TOO_LARGE("{0} has {1} of {2}, which is more than {3}"),
  NO_ROWS("{0} has no rows"),
  TOO_MUCH_TEXT("the distinct texts of one column take more than the limit of 1 GB"),
  REPEATED_ID("{0} has the id {1} on both {2} and {3}; each unit needs one row, so check {4}"),
  EMPTY_ID("{0}: the id {1} is empty; fill it in or remove the row"),
  POSITIONS_DO_NOT_MATCH(
      "no id column is known, and the numbers of the {0} of {1} do not match {2}; name the id column with {ID}, or if the rows are in the order of those ids, say so with {MATCH WEIGHTS_ORDER}"),
  UNKNOWN_ID(
      "{0}: the id {1} is not in {2}; {3} in all cannot be matched on {4}, so check {ID} or remove those rows"),
  UNITS_WITHOUT_ROWS("{0} has no row for {1} of {2}{3}; {4}"),
  SEVERAL_ID_COLUMNS(
      "{0} has the ids of {1} in {2}, in different orders; choose with {ID}, or keep the rows' order with {MATCH ROW_NUMBER}"),
  NO_UNIT_LEFT("no unit has all the values that the model uses: {0}"),
  WIDE_PANEL(
      "{0} has no column {1}, but a column for each year, such as {2}; a panel must be long, with one row for each unit and period, so reshape it"),
  NAME_WITHOUT_BACKTICKS("{0} has no column {1}; to use {2}, write it in backticks, as `{2}`"),
  PAST_WITHOUT_PANEL(
      "lag() and diff() go back in time, and need a panel; give {TIME}, or for the neighbours' values use {MODEL SLX} or sdm"),
  EMPTY_MIDDLE_PERIOD(
      "{0}: a column of the model is empty in the period {1}, and a dynamic model cannot skip that; fill it in, or use only the periods on one side"),
  NO_LINKS_LEFT("{0} has no links among the {1} left"),
  MISSING_VALUE(
      "{0}: {1} is missing; fill it in, take such rows as absent with {MISSING skip}, or leave their units out with {MISSING drop}"),
  MARKED_AS_MISSING(
      "{0}: {1} is missing, since it holds the mark {2}; fill it in, take such rows as absent with {MISSING skip}, leave their units out with {MISSING drop}, or if that is a value, list the true marks with {NA}"),
  NOT_FINITE("{0}: {1} is not a finite number where {2}; correct the value or change the formula"),
  IMMODERATE_VALUES(
      "the values of {0} reach {1} in size, outside the limits of {2} and {3}; rescale it"),
  SNAP_WITHOUT_CONTIGUITY("cannot use {SNAP} without {QUEEN} or {ROOK}; leave it out"),
  NEEDLESS_DISTANCES(
      "cannot use {COORDS}, {DISTANCE} or {INVERSE_DISTANCE} with these neighbours, which need no distances; leave it out"),
  TOO_FEW_UNITS("{0} has only {1}, too few for {2} nearest neighbours each"),
  NOT_A_MAP("{0} is not a map; give a shapefile, GeoJSON or GeoPackage{1}"),
  NO_POLYGONS("{0} holds no polygons, so nothing in it shares a border; use nearest neighbours"),
  CHANGED_BETWEEN_PASSES(
      "{0} changed between two passes over it, in the period {1}; keep it unchanged during the fit"),
  CHANGED_AFTER_FIT(
      "the array of {0} has changed since the fit, and this answer would read it; ask before you change it, or give the table a copy"),
  FAR_FROM_BALANCED(
      "{0} has {1} and {2} but only {3}, so it is far from a balanced panel; check {ID} and {TIME}"),
  REPEATED_ROW("{0} has {1} {2} in {3} on both {4} and {5}; keep one"),
  ABSENT_ROW(
      "{0} has no row for {1} in {2}{3}; add it, allow for absent rows with {MISSING skip}, or leave such units out with {MISSING drop}"),
  PANEL_WITHOUT_ID("a panel needs the column of the units' ids; name it with {ID}"),
  TOO_FEW_PERIODS("{0} has too few periods: {1}, where this model needs {2}; check {TIME}"),
  MISSING_PERIOD("{0}: the period {1} is missing; fill it in or remove the row"),
  AMBIGUOUS_DATES(
      "{0}: the dates in {1}, such as {2}, are ambiguous, since the day or the month may come first; write them as 2001-07-31"),
  SKIPPED_PERIOD(
      "{0} skips from {1} {2} to {3}, but a model that reads the past needs evenly spaced periods; add the rows between, or renumber the periods"),
  UNREADABLE_PERIOD(
      "{0}: the period {1} is {2}; write all periods one way, such as 2001, 2001Q3, 2001-07 or 2001-07-31"),
  NEEDS_PERIOD_COLUMN("this table needs the column of its periods; name it with {TIME}"),
  HAS_OWN_PERIODS("this table has its own periods, so give neither their column nor their number"),
  UNEQUAL_PERIODS("{0} has {1}, which do not make {2} of equal length"),
  OUT_OF_RANGE("{0} must be from {1} to {2}, not {3}"),
  NOT_POSITIVE("{0} must be above 0, not {1}"),
  NEEDS_NUMBER("{0} needs a number, not {1}"),
  NO_SUCH_CHOICE("{0} must be one of {1}, not {2}"),
  NO_SUCH_NAME("there is no {0} {1}; {2}"),
  TOO_MANY_LINKS("these weights would have more than {0}; ask for fewer neighbours{1}"),
  NO_SPECTRAL_RADIUS(
      "no chain of links returns to its start, so the weights' spectral radius is 0; use {NORMALIZE ROW}"),
  FOREIGN_WEIGHTS("Weights must come from a factory of Weights, Neighbours or a reader"),
  WRONG_LENGTH("{0} are not {1} by {2}"),
  BAD_ROW_STARTS(
      "for {0}, rowStart must have {1} entries and run from 0 to the length of both columns and values"),
  FALLING_ROW_STARTS("rowStart falls after its entry {0}"),
  NO_SUCH_UNIT("columns[{0}] is {1}, but the units are 0 to {2}"),
  REPEATED_UNIT("the weights' ids hold {0} twice"),
  UNEQUAL_EDGE_LISTS("the links have {0} starts, {1} ends and {2}"),
  NO_LINKS("{0} has no links between units, so there is nothing spatial to estimate"),
  BAD_LINK("{0}: the link from {1} to {2}{3}"),
  VALUES_LOST_IN_GAL(
      "{0} would lose the links' values, since GAL holds none; write .gwt, or keep only the links with {LINK_VALUES BINARY}"),
  UNNAMED_ISLANDS("{0} counts {1} without naming them, which {2} must; give their ids with {DATA}"),
  LINE_BREAK_IN_ID("an id in {0} holds a line break; check {ID}"),
  /** A file's reader words its own faults, which name no option. */
  PLAIN_TEXT("{0}"),
  ZERO_DISTANCE("a distance of 0 has no inverse; correct it, or use {LINK_VALUES BINARY}");

  private final String template;

  InputFault(String template) {
    this.template = template;
  }

  @Override
  public String template() {
    return template;
  }
}
