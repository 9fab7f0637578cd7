package dev.spillover.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Blocks with a blank line between them, wrapped to the width of a terminal. */
public final class TextPage extends Page {
  private static final int WIDTH = 100;

  @Override
  void title(String text) {
    add(wrapped("", text));
  }

  @Override
  void heading(String text) {
    add(wrapped("", text) + "-".repeat(Math.min(WIDTH, text.length())) + "\n");
  }

  @Override
  void paragraph(String text) {
    add(wrapped("", text));
  }

  @Override
  void code(String text) {
    add("  " + text + "\n");
  }

  @Override
  void warnings(List<String> warnings) {
    add(
        warnings.stream()
            .map(warning -> wrapped("Warning: ", warning))
            .collect(Collectors.joining()));
  }

  @Override
  void labelled(Map<String, String> texts) {
    int width = texts.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    StringBuilder block = new StringBuilder();
    texts.forEach(
        (label, text) -> block.append(wrapped(label + " ".repeat(width - label.length()), text)));
    add(block.toString());
  }

  /** The text after a prefix, with further lines indented as far. */
  private static String wrapped(String prefix, String text) {
    StringBuilder lines = new StringBuilder(prefix);
    int used = prefix.length();
    for (String word : printable(text).split(" ", -1)) {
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
  String render(Grid given) {
    Grid grid = given.alignedOnPoints(" ");
    List<StringBuilder> lines =
        Stream.generate(StringBuilder::new).limit(grid.rows().size() + 1L).toList();
    for (int column = 0; column < grid.headings().size(); column++) {
      int index = column;
      List<String> cells = grid.rows().stream().map(row -> printable(row.get(index))).toList();
      boolean numbers = grid.holdsNumbers(column);
      List<String> all = new ArrayList<>(cells);
      all.add(0, printable(grid.headings().get(column)));
      int width = all.stream().mapToInt(String::length).max().orElseThrow();
      for (int line = 0; line < all.size(); line++) {
        String padding = " ".repeat(width - all.get(line).length());
        lines
            .get(line)
            .append(
                numbers
                    ? "  " + padding + all.get(line)
                    : (column == 0 ? "" : " ") + all.get(line) + padding);
      }
    }
    return lines.stream()
        .map(line -> line.toString().stripTrailing() + "\n")
        .collect(Collectors.joining());
  }
}
