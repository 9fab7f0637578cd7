package dev.spillover.internal.read.table;

import dev.spillover.SpilloverException;
import dev.spillover.internal.read.Fields;
import dev.spillover.internal.read.Lines;
import dev.spillover.internal.read.Numbers;
import dev.spillover.internal.text.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * How a delimited file is written, as told from its start.
 *
 * @param headerLine the line of the header; any before it are a title
 * @param unnamedFirstColumn whether the rows have one more field than the header, as R writes them
 */
record Dialect(byte delimiter, Numbers.Style style, int headerLine, boolean unnamedFirstColumn) {
  /** On a tie the earlier wins, since a comma may be a decimal mark. */
  private static final byte[] DELIMITERS = {'\t', ';', '|', ','};

  private static final int SAMPLE_RECORDS = 100;

  private static final Pattern DECIMAL_COMMA = withMark(",");
  private static final Pattern DECIMAL_POINT = withMark("\\.");

  /** Numbers in which this mark cannot separate thousands. */
  private static Pattern withMark(String mark) {
    return Pattern.compile(
        "[-+]?(0?M\\d+|\\d{4,}M\\d+|\\d+M(\\d{1,2}|\\d{4,})|\\dM\\d+(?=[eE])|\\d{1,3}((?!M)[.,]\\d{3})+M\\d+)([eE][-+]?\\d+)?"
            .replace("M", mark));
  }

  private record Row(int line, List<String> cells) {
    int width() {
      return cells.size();
    }

    /** pandas leaves the first name empty. */
    long filled() {
      boolean unnamedIndex = width() > 1 && cells.get(0).isEmpty() && !cells.get(1).isEmpty();
      return cells.stream().filter(cell -> !cell.isEmpty()).count() + (unnamedIndex ? 1 : 0);
    }

    boolean hasNumber() {
      return cells.stream().anyMatch(cell -> cell.matches("[-+]?[.,]?\\d[\\d.,eE+-]*"));
    }
  }

  /** The first records under one delimiter, and the width that most of them have. */
  private record Split(byte delimiter, List<Row> rows, int width, double agreement) {}

  static Dialect of(String name, byte[] head) throws IOException {
    Split best = split(name, head, (byte) ',');
    for (int i = DELIMITERS.length - 2; i >= 0; i--) {
      Split other = split(name, head, DELIMITERS[i]);
      best =
          other.width > 1 && (best.width <= 1 || other.agreement >= best.agreement) ? other : best;
    }
    if (best.width <= 1) {
      Split blanks = split(name, head, Fields.BLANK);
      best = blanks.width > 1 && blanks.agreement > 0.5 ? blanks : best;
    }
    return of(best);
  }

  /** Of a workbook's sheet, written out with tabs. */
  static Dialect ofSheet(String name, byte[] head) throws IOException {
    Dialect found = of(split(name, head, (byte) '\t'));
    return new Dialect(found.delimiter, Numbers.Style.PLAIN, found.headerLine, false);
  }

  private static Dialect of(Split split) {
    List<Row> rows = split.rows;
    long mostFilled =
        rows.stream()
            .filter(row -> row.width() == split.width)
            .mapToLong(Row::filled)
            .max()
            .orElse(0);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      boolean aboveData = i + 1 < rows.size() && rows.get(i + 1).hasNumber();
      boolean wideEnough = row.width() == split.width || (aboveData && !row.hasNumber());
      if (wideEnough && (2 * row.filled() > mostFilled || row.width() == split.width - 1)) {
        boolean unnamed =
            row.width() == split.width - 1
                && rows.stream().skip(i + 1L).anyMatch(r -> !r.cells.get(r.width() - 1).isEmpty());
        return new Dialect(split.delimiter, style(split, i + 1), row.line, unnamed);
      }
    }
    return new Dialect(split.delimiter, Numbers.Style.PLAIN, 1, false);
  }

  private static Numbers.Style style(Split split, int firstRow) {
    List<String> cells =
        split.rows.stream().skip(firstRow).flatMap(row -> row.cells.stream()).toList();
    long commas = count(cells, ',', DECIMAL_COMMA);
    long points = count(cells, '.', DECIMAL_POINT);
    boolean comma = commas > points || (split.delimiter == ';' && points == 0);
    return new Numbers.Style((byte) (comma ? ',' : '.'), (commas == 0) != (points == 0));
  }

  private static long count(List<String> cells, char mark, Pattern number) {
    return cells.stream()
        .filter(cell -> cell.indexOf(mark) >= 0 && number.matcher(cell).matches())
        .count();
  }

  private static Split split(String name, byte[] head, byte delimiter) throws IOException {
    Fields fields = new Fields(new Lines(name, new ByteArrayInputStream(head)), delimiter);
    List<Row> rows = new ArrayList<>();
    Map<Integer, Integer> widths = new HashMap<>();
    int commonest = 0;
    int records = 0;
    for (boolean more = true; more && records < SAMPLE_RECORDS; records += more ? 1 : 0) {
      try {
        more = fields.next();
      } catch (SpilloverException e) {
        continue; // Quotes do not pair up under the wrong delimiter, or where the head ends.
      }
      if (more && fields.count <= Limits.COLUMNS + 1) {
        rows.add(new Row(fields.lines.number, fields.texts()));
        int seen = widths.merge(fields.count, 1, Integer::sum);
        boolean wins =
            seen > widths.getOrDefault(commonest, 0)
                || (seen == widths.getOrDefault(commonest, 0) && fields.count > commonest);
        commonest = wins ? fields.count : commonest;
      }
    }
    return new Split(
        delimiter,
        rows,
        commonest,
        widths.getOrDefault(commonest, 0) / (double) Math.max(1, records));
  }
}
