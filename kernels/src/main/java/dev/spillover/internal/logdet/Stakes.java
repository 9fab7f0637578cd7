package dev.spillover.internal.logdet;

/**
 * What an error in the log-determinant's slope does to an estimate.
 *
 * @param periods how many times the likelihood holds the log-determinant, and so its error
 * @param information about ρ, as far as the data is known to have it
 */
public record Stakes(int periods, double information) {
  public static final Stakes UNKNOWN = new Stakes(1, 0);
}
