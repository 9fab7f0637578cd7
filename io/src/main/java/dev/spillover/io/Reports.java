package dev.spillover.io;

import dev.spillover.Fit;
import dev.spillover.internal.report.JsonReport;
import dev.spillover.internal.report.TextReport;
import java.util.Map;

/** Writes results for people and for programs. */
public final class Reports {
  private Reports() {}

  /** A summary to read. Its layout may change between releases. */
  public static String text(Fit fit) {
    return TextReport.of(fit);
  }

  /** The JSON that the command line prints, but for its timings. */
  public static String json(Fit fit) {
    return JsonReport.of(fit, Map.of());
  }
}
