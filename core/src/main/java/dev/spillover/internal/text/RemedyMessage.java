package dev.spillover.internal.text;

/** What a diagnosis says where an uneven sample does not allow the fit that it would advise. */
public enum RemedyMessage implements Message.Code {
  WITHOUT_LAMBDA(
      "But {0} cannot be fitted to this sample, so the advice is {1}, which stays consistent. Its standard errors allow for the spatial errors only with {VCOV CONLEY}, or {VCOV CLUSTER} by region."),
  NO_LAMBDA(
      "But {0} cannot be fitted to this sample, so the nearest fit is {1}, whose rho then stands for the errors' correlation too."),
  ONLY_CLASSICAL(
      "The error variance differs between units, which {0} cannot allow for on this sample; compare {MODEL SDM} with {ROBUST}."),
  WEAK_INSTRUMENTS("The instruments are too weak to rule out {0}."),
  SPATIAL_ERRORS(
      "The errors are spatially correlated, so these tests reject too often; {VCOV CONLEY}, or {VCOV CLUSTER} by region, allows for that.");

  private final String template;

  RemedyMessage(String template) {
    this.template = template;
  }

  @Override
  public String template() {
    return template;
  }
}
