package dev.spillover.internal.estimate;

import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;

/**
 * How far probes and series may have moved ρ or λ: two standard deviations, as a share of its
 * standard error.
 */
public final class Approximation {
  public static final double WANTED_ERROR = 0.05;

  private Approximation() {}

  public static void report(double error, Notes notes) {
    String share = Words.number(100 * error, 2);
    notes.detail(
        "Approximation", "it may move the spatial estimates by " + share + "% of a standard error");
    if (error > WANTED_ERROR) {
      notes.warn(Warning.ROUGH_APPROXIMATION.of(share));
    }
  }
}
