package dev.spillover.internal.report;

import java.util.ArrayList;
import java.util.List;

/**
 * A table of a label and then numbers. A column with an empty heading holds marks, which follow the
 * column before it closely.
 */
public record Grid(List<String> headings, List<List<String>> rows) {
  Grid(String... headings) {
    this(List.of(headings), new ArrayList<>());
  }

  void add(String... cells) {
    rows.add(List.of(cells));
  }

  boolean holdsNumbers(int column) {
    return column > 0 && !headings.get(column).isEmpty();
  }
}
