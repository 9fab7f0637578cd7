package dev.spillover.internal.report;

import dev.spillover.TestResult;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Text in blocks with a blank line between them, wrapped to the width of a terminal. */
final class Page {
  private static final int WIDTH = 100;

  private final StringJoiner blocks = new StringJoiner("\n");

  void add(String block) {
    blocks.add(block);
  }

  /** A title, then headings with their texts, then the warnings. */
  void addFront(String title, Map<String, String> details, List<String> warnings) {
    add(title + "\n");
    add(labelled(details));
    if (!warnings.isEmpty()) {
      add(
          warnings.stream()
              .map(warning -> wrapped("Warning: ", warning))
              .collect(Collectors.joining()));
    }
  }

  void addTests(List<TestResult> tests) {
    if (tests.isEmpty()) {
      return;
    }
    TextTable table = new TextTable("Test", "Statistic", "df", "p", "");
    for (TestResult test : tests) {
      String df = test.df().isPresent() ? Integer.toString(test.df().getAsInt()) : "";
      table.add(
          test.description(),
          TextTable.significant(test.statistic()),
          df,
          TextTable.probability(test.p()),
          stars(test.p()));
    }
    add(table.render());
  }

  static String stars(double p) {
    return "*".repeat((int) DoubleStream.of(0.05, 0.01, 0.001).filter(level -> p < level).count());
  }

  static String labelled(Map<String, String> texts) {
    int width = texts.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    StringBuilder block = new StringBuilder();
    texts.forEach(
        (label, text) -> block.append(wrapped(label + " ".repeat(width - label.length()), text)));
    return block.toString();
  }

  /** The text after a prefix, with further lines indented as far. */
  static String wrapped(String prefix, String text) {
    StringBuilder lines = new StringBuilder(prefix);
    int used = prefix.length();
    for (String word : text.split(" ", -1)) {
      if (used > prefix.length() && used + 1 + word.length() > WIDTH) {
        lines.append('\n').append(" ".repeat(prefix.length()));
        used = prefix.length();
      }
      String piece = used > prefix.length() ? " " + word : word;
      lines.append(piece);
      used += piece.length();
    }
    return lines.append('\n').toString();
  }

  @Override
  public String toString() {
    return blocks.toString();
  }
}
