package dev.spillover.internal.cli;

import dev.spillover.internal.report.HtmlPage;
import dev.spillover.internal.report.Page;
import dev.spillover.internal.write.OutputFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The same, for commands that can also write an illustrated report. */
final class OutputOptions extends FormatOption {
  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      order = 31,
      description = "Also write a report with plots, as one file that opens offline.")
  @Nullable Path report;

  List<Path> files() {
    return Stream.ofNullable(report).toList();
  }

  /** Writes the report too, if one is wanted. */
  @Override
  String render(Consumer<Page> summary, Supplier<String> json, Supplier<String> csv) {
    String shown = super.render(summary, json, csv);
    if (report != null) {
      OutputFile.writeLines(report, new HtmlPage().blocksOf(summary));
    }
    return shown;
  }
}
