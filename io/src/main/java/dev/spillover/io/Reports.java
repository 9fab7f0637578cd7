package dev.spillover.io;

import dev.spillover.Diagnostics;
import dev.spillover.Fit;
import dev.spillover.SystemFit;
import dev.spillover.internal.report.JsonReport;
import dev.spillover.internal.report.ShownFit;
import dev.spillover.internal.report.Summary;
import dev.spillover.internal.report.TextPage;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes results for people and for programs. The text's layout may change between releases. */
public final class Reports {
  private Reports() {}

  /** A summary to read. */
  public static String text(Fit fit) {
    return new TextPage().filledBy(page -> Summary.ofFits(page, ShownFit.of(List.of(fit))));
  }

  /** The same for each equation. */
  public static String text(SystemFit fit) {
    return new TextPage().filledBy(page -> Summary.ofFits(page, ShownFit.of(fit.equations())));
  }

  /** The same for diagnostics. */
  public static String text(Diagnostics diagnostics) {
    return new TextPage()
        .filledBy(page -> Summary.ofDiagnostics(page, List.of(diagnostics), Optional.empty()));
  }

  /** The JSON that the command line prints, but for its timings. */
  public static String json(Fit fit) {
    return JsonReport.ofFits(ShownFit.of(List.of(fit)), Map.of());
  }

  /** The same for a system. */
  public static String json(SystemFit fit) {
    return JsonReport.ofFits(ShownFit.of(fit.equations()), Map.of());
  }

  /** The same for diagnostics. */
  public static String json(Diagnostics diagnostics) {
    return JsonReport.ofDiagnostics(List.of(diagnostics), Map.of());
  }
}
