package dev.spillover.io;

import dev.spillover.Diagnostics;
import dev.spillover.Fit;
import dev.spillover.SpilloverException;
import dev.spillover.SystemFit;
import dev.spillover.internal.report.Comparison;
import dev.spillover.internal.report.CsvReport;
import dev.spillover.internal.report.HtmlPage;
import dev.spillover.internal.report.JsonReport;
import dev.spillover.internal.report.LatexPage;
import dev.spillover.internal.report.MarkdownPage;
import dev.spillover.internal.report.Page;
import dev.spillover.internal.report.ShownFit;
import dev.spillover.internal.report.Summary;
import dev.spillover.internal.report.TextPage;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes results for people and for programs. The text's layout may change between releases. */
public final class Reports {
  private Reports() {}

  /** A summary to read, or several fits of one formula side by side. */
  public static String text(Fit... fits) {
    return on(new TextPage(), fits);
  }

  /** The same for each equation. */
  public static String text(SystemFit fit) {
    return new TextPage()
        .filledBy(page -> Summary.ofFits(page, ShownFit.of(fit.equations(), ShownFit.Extras.NONE)));
  }

  /** The same for diagnostics. */
  public static String text(Diagnostics diagnostics) {
    return new TextPage()
        .filledBy(
            page ->
                Summary.ofDiagnostics(
                    page, List.of(diagnostics), Optional.empty(), any -> List.of()));
  }

  /** The JSON that the command line prints, but for its timings. */
  public static String json(Fit fit) {
    return JsonReport.ofFits(ShownFit.of(List.of(fit), ShownFit.Extras.NONE), Map.of());
  }

  /** The same for a system. */
  public static String json(SystemFit fit) {
    return JsonReport.ofFits(ShownFit.of(fit.equations(), ShownFit.Extras.NONE), Map.of());
  }

  /** The same for diagnostics. */
  public static String json(Diagnostics diagnostics) {
    return JsonReport.ofDiagnostics(List.of(diagnostics), Map.of());
  }

  /** One fit's summary in Markdown, or several fits of one formula side by side. */
  public static String markdown(Fit... fits) {
    return on(new MarkdownPage(), fits);
  }

  /** The same as LaTeX to put inside a document. */
  public static String latex(Fit... fits) {
    return on(new LatexPage(), fits);
  }

  /** The same as a page with plots, and with maps if the data was one. */
  public static String html(Fit... fits) {
    return on(new HtmlPage(), fits);
  }

  /** The same as one long table, with all digits. */
  public static String csv(Fit... fits) {
    return CsvReport.ofFits(ShownFit.of(List.of(fits), ShownFit.Extras.NONE), true);
  }

  private static String on(Page page, Fit... fits) {
    if (fits.length == 0) {
      throw new SpilloverException("a report needs a fit");
    }
    List<ShownFit> shown = ShownFit.of(List.of(fits), ShownFit.Extras.NONE);
    return page.filledBy(
        fits.length == 1 ? blank -> Summary.ofFits(blank, shown) : new Comparison(shown)::write);
  }
}
