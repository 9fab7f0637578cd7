package dev.spillover.internal.text;

/** Where the instruments and moments of an uneven sample may mislead. */
public enum MomentMessage implements Message.Code {
  ABSORBED_PAST(
      "the effects of {0} are many for this sample, and carry later errors into the past that instruments the dynamic model; tau and eta may be biased by a good part of their standard errors or more, usually downwards. Absorb fewer levels, or compare the fit without them"),
  STAGGERED(
      "neighbours come and go together, and stay for few of the {0}; with effects for both units and periods that biases GMM, so use {METHOD TWO_SLS}"),
  FEW_FOR_GMM(
      "this sample has only {0} net of its effects, so GMM's 95% intervals may cover about 90% or less; compare {METHOD TWO_SLS}");

  private final String template;

  MomentMessage(String template) {
    this.template = template;
  }

  @Override
  public String template() {
    return template;
  }
}
