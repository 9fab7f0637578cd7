package dev.spillover.internal.text;

/** The options that messages name, each as the library spells it: alone, and with a value. */
public enum Option implements Wording.Text {
  DATA("a table"),
  NA("ReadOptions.missingMarks()"),
  SHEET("ReadOptions.sheet()"),
  ENCODING("ReadOptions.encoding()"),
  MODEL("the type of model", "ModelType.%s"),
  FORMULA("formulas"),
  WEIGHTS("weights"),
  ERROR_WEIGHTS("errorWeights()"),
  DURBIN("durbin()"),
  DYNAMIC("dynamic()"),
  OMIT("omit()"),
  ENDOGENOUS("endogenous()"),
  INSTRUMENTS("instruments()"),
  INSTRUMENT_ORDER("instrumentOrder()"),
  ID("id()"),
  MATCH("matchByRowNumber()"),
  TIME("time()"),
  ISLANDS("keepIslands() or dropIslands()", "%sIslands()"),
  MISSING("skipMissing() or dropMissing()", "%sMissing()"),
  ABSENT("absent()", "absent(Absence.%s)"),
  ABSORB("absorb()"),
  EFFECTS("effects()", "effects(Effects.%s)"),
  TRANSFORM("transform()", "transform(Transform.%s)"),
  CORRECTION("correction()", "correction(Correction.%s)"),
  METHOD("estimator()", "estimator(Estimator.%s)"),
  ROBUST("robust()"),
  VCOV("vcov()"),
  LAGS("lags()"),
  KERNEL("kernel()"),
  LOGDET("logDeterminant()", "logDeterminant(LogDeterminantMethod.%s)"),
  PERMUTATIONS("permutations()"),
  THREADS("threads()"),
  SEED("seed()"),
  HORIZON("the horizon"),
  NORMALIZE("normalized()", "normalized(Normalization.%s)"),
  LINK_VALUES("LinkValues", "LinkValues.%s"),
  PERIOD_COLUMN("WeightsFiles.readByPeriod()"),
  ORDER("higherOrder()"),
  QUEEN("queen()"),
  ROOK("rook()"),
  BAND("within()"),
  BLOCKS("blocks()"),
  COORDS("coordinates()"),
  DISTANCE("greatCircle()"),
  GREAT_CIRCLE("greatCircle(true)"),
  PLANAR("greatCircle(false)"),
  SNAP("snap()"),
  INVERSE_DISTANCE("inverseDistance()");

  private final String alone;
  private final String withValue;

  Option(String alone) {
    this(alone, alone);
  }

  Option(String alone, String withValue) {
    this.alone = alone;
    this.withValue = withValue;
  }

  String asMethod(String value) {
    return switch (value) {
      case "" -> alone;
      case "ROW_NUMBER_FROM_0" -> "matchByRowNumber(0)";
      case "ROW_NUMBER_FROM_1" -> "matchByRowNumber(1)";
      case "WEIGHTS_ORDER" -> "matchInWeightsOrder()";
      case "CLUSTER" -> "Vcov.cluster()";
      case "CONLEY" -> "Vcov.conley()";
      case "DRISCOLL_KRAAY" -> "Vcov.driscollKraay()";
      default -> withValue.replace("%s", value);
    };
  }

  @Override
  public String in(Wording wording) {
    return wording.name(this, "");
  }
}
