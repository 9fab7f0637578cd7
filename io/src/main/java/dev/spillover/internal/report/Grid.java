package dev.spillover.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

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

  /** With each number padded on its right, so that the decimal points of a column are in line. */
  Grid alignedOnPoints(String pad) {
    int[] most =
        IntStream.range(0, headings.size())
            .map(
                column ->
                    rows.stream().mapToInt(row -> lengthFromPoint(row.get(column))).max().orElse(0))
            .toArray();
    return new Grid(
        headings,
        rows.stream()
            .map(
                row ->
                    IntStream.range(0, most.length)
                        .mapToObj(
                            column ->
                                row.get(column)
                                    + pad.repeat(
                                        holdsNumbers(column)
                                            ? most[column] - lengthFromPoint(row.get(column))
                                            : 0))
                        .toList())
            .toList());
  }

  /** The slash of "n/a" counts as its point, and so does the bracket after a whole number. */
  private static int lengthFromPoint(String cell) {
    return cell.length()
        - IntStream.of(cell.indexOf('.'), cell.indexOf('/'), cell.indexOf(')'))
            .filter(at -> at >= 0)
            .findFirst()
            .orElse(cell.length());
  }
}
