package dev.spillover.internal.cli;

import dev.spillover.internal.report.HtmlPage;
import dev.spillover.internal.report.LatexPage;
import dev.spillover.internal.report.MarkdownPage;
import dev.spillover.internal.report.Page;
import dev.spillover.internal.report.TextPage;
import dev.spillover.internal.write.OutputFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how results are shown. */
final class OutputOptions {
  @Option(
      names = "--format",
      paramLabel = "NAME",
      order = 30,
      description = "text (default), json, csv, markdown or latex.")
  Format format = Format.TEXT;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      order = 31,
      description = "Also write a report with plots, as one file that opens offline.")
  @Nullable Path report;

  List<Path> files() {
    return Stream.ofNullable(report).toList();
  }

  /** Writes the report if one is wanted, and returns what goes to standard output. */
  String render(Consumer<Page> summary, Supplier<String> json, Supplier<String> csv) {
    String shown =
        switch (format) {
          case JSON -> json.get();
          case CSV -> csv.get();
          case TEXT -> new TextPage().filledBy(summary);
          case MARKDOWN -> new MarkdownPage().filledBy(summary);
          case LATEX -> new LatexPage().filledBy(summary);
        };
    if (report != null) {
      String html = new HtmlPage().filledBy(summary);
      OutputFile.write(report, out -> out.write(html));
    }
    return shown;
  }
}
