package dev.spillover.internal.cli;

import dev.spillover.internal.text.ModelFault;

/** What fit and diagnose refuse among the flags that the library has no option for. */
public enum FlagRule {
  MODELS_OF_A_SYSTEM("several --model with several --formula", "fit one model at a time"),
  NORMALIZE("--normalize without --weights", "leave it out"),
  LINK_VALUES("--link-values without a file of --weights", "leave it out"),
  PLACES(
      "--coords, --distance or --snap unless weights are built from the data, or --vcov conley uses them",
      "leave it out"),
  ROBUST_AND_VCOV("--robust with another --vcov", "leave --robust out"),
  HORIZON("--horizon without --dynamic", "leave it out"),
  SHOW_EFFECTS("--show-effects without --absorb or a panel that has effects", "leave it out"),
  MAP("--map without --report, unless weights or --vcov conley use it", "leave it out"),
  MAP_ID("--map-id without --map", "leave it out"),
  MANY_RESPONSES(
      "many responses with several --model, --report, --residuals, --what-if or --show-effects",
      "fit one response");

  public final String refused;
  public final String instead;

  FlagRule(String refused, String instead) {
    this.refused = refused;
    this.instead = instead;
  }

  void refuseIf(boolean applies) {
    if (applies) {
      throw ModelFault.COMBINATION.error(refused, instead);
    }
  }
}
