package dev.spillover.internal.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes comma-separated values, in which text stays text even in a spreadsheet. */
public final class Csv {
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d*\\.?\\d+([eE][-+]?\\d+)?");

  private Csv() {}

  /**
   * The shortest text that reads back as the same number, on every JDK. Empty if it is undefined.
   */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : NumberOutput.toString(value, true);
  }

  /** What a spreadsheet would run as a formula gets an apostrophe, which our reader takes off. */
  public static String text(String text) {
    String safe =
        !text.isEmpty()
                && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
                && !NUMBER.matcher(text).matches()
            ? "'" + text
            : text;
    return safe.chars().anyMatch(symbol -> ",;|\"\t\r\n".indexOf(symbol) >= 0)
        ? quoted(safe)
        : safe;
  }

  static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  public static String line(List<?> cells) {
    return cells.stream()
        .map(cell -> cell instanceof Double value ? number(value) : text(cell.toString()))
        .collect(Collectors.joining(",", "", "\n"));
  }

  /** A column for every field that any record has. */
  public static String ofRecords(List<Map<String, Object>> records) {
    List<String> fields =
        records.stream().flatMap(each -> each.keySet().stream()).distinct().toList();
    return line(fields)
        + records.stream()
            .map(each -> line(fields.stream().map(field -> each.getOrDefault(field, "")).toList()))
            .collect(Collectors.joining());
  }

  public static void write(ColumnTable table, Writer out) throws IOException {
    write(table.columnNames().stream().map(table::column).toList(), out);
  }

  public static void write(List<Column> columns, Writer out) throws IOException {
    out.write(line(columns.stream().map(Column::name).toList()));
    for (int row = 0; row < columns.get(0).size(); row++) {
      for (int j = 0; j < columns.size(); j++) {
        Column column = columns.get(j);
        out.write(column.texts() == null ? number(column.numbers()[row]) : text(column.label(row)));
        out.write(j + 1 < columns.size() ? ',' : '\n');
      }
    }
  }
}
