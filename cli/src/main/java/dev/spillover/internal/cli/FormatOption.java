package dev.spillover.internal.cli;

import dev.spillover.internal.report.LatexPage;
import dev.spillover.internal.report.MarkdownPage;
import dev.spillover.internal.report.Page;
import dev.spillover.internal.report.TextPage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The flag that says how results are printed. */
class FormatOption {
  @Option(
      names = "--format",
      paramLabel = "NAME",
      order = 30,
      description = "text (default), json, csv, markdown or latex.")
  Format format = Format.TEXT;

  /** What goes to standard output. */
  String render(Consumer<Page> summary, Supplier<String> json, Supplier<String> csv) {
    return switch (format) {
      case JSON -> json.get();
      case CSV -> csv.get();
      case TEXT -> new TextPage().filledBy(summary);
      case MARKDOWN -> new MarkdownPage().filledBy(summary);
      case LATEX -> new LatexPage().filledBy(summary);
    };
  }
}
