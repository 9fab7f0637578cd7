package dev.spillover.io;

import dev.spillover.Diagnostics;
import dev.spillover.Fit;
import dev.spillover.internal.report.JsonReport;
import dev.spillover.internal.report.ShownFit;
import dev.spillover.internal.report.TextReport;
import java.util.Map;
import java.util.Optional;

/** Writes results for people and for programs. */
public final class Reports {
  private Reports() {}

  /** A summary to read. Its layout may change between releases. */
  public static String text(Fit fit) {
    return TextReport.of(ShownFit.of(fit));
  }

  /** The same for diagnostics. */
  public static String text(Diagnostics diagnostics) {
    return TextReport.of(diagnostics, Optional.empty());
  }

  /** The JSON that the command line prints, but for its timings. */
  public static String json(Fit fit) {
    return JsonReport.of(ShownFit.of(fit), Map.of());
  }

  /** The same for diagnostics. */
  public static String json(Diagnostics diagnostics) {
    return JsonReport.of(diagnostics, Optional.empty(), Map.of());
  }
}
