package dev.spillover.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table for a terminal: labels to the left, and numbers aligned on their decimal points. */
final class TextTable {

  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();

  /** A column with an empty heading holds marks, which follow the column before it closely. */
  TextTable(String... headings) {
    this.headings = List.of(headings);
  }

  void add(String... cells) {
    rows.add(List.of(cells));
  }

  static String significant(double value) {
    return significant(value, 5);
  }

  /** In scientific notation only where zeros would swamp the digits. */
  static String significant(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return value == 0 ? "0" : "n/a";
    }
    if (Math.abs(value) < 1e-5 || Math.abs(value) >= 1e9) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits));
    return fixed(value, Math.max(0, rounded.scale() + digits - rounded.precision()));
  }

  static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? String.format(Locale.ROOT, "%." + decimals + "f", value)
        : "n/a";
  }

  static String probability(double p) {
    return p < 1e-4 ? "<0.0001" : fixed(p, 4);
  }

  String render() {
    List<StringBuilder> lines =
        Stream.generate(StringBuilder::new).limit(rows.size() + 1L).toList();
    for (int column = 0; column < headings.size(); column++) {
      int index = column;
      List<String> cells = rows.stream().map(row -> row.get(index)).toList();
      boolean text = column == 0 || headings.get(column).isEmpty();
      List<String> all = new ArrayList<>(text ? cells : alignedOnPoint(cells));
      all.add(0, headings.get(column));
      int width = all.stream().mapToInt(String::length).max().orElseThrow();
      for (int line = 0; line < all.size(); line++) {
        String padding = " ".repeat(width - all.get(line).length());
        lines
            .get(line)
            .append(
                text
                    ? (column == 0 ? "" : " ") + all.get(line) + padding
                    : "  " + padding + all.get(line));
      }
    }
    return lines.stream()
        .map(line -> line.toString().stripTrailing() + "\n")
        .collect(Collectors.joining());
  }

  private static List<String> alignedOnPoint(List<String> cells) {
    int most = cells.stream().mapToInt(TextTable::lengthFromPoint).max().orElse(0);
    return cells.stream().map(cell -> cell + " ".repeat(most - lengthFromPoint(cell))).toList();
  }

  /** The slash of "n/a" counts as its point. */
  private static int lengthFromPoint(String cell) {
    int point = Math.max(cell.indexOf('.'), cell.indexOf('/'));
    return point < 0 ? 0 : cell.length() - point;
  }
}
