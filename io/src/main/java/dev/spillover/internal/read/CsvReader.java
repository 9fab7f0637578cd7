package dev.spillover.internal.read;

import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads delimited text in one pass. */
public final class CsvReader {
  private static final int HEAD_BYTES = 1 << 20;
  private static final int FIRST_CAPACITY = 64;

  private final Fields fields;
  private final byte decimalMark;
  private final List<String> names = new ArrayList<>();
  private final int unnamedLastColumns;
  private final Cells[] kept;
  private int[] lines = new int[FIRST_CAPACITY];
  private int rows;

  /** Reads the wanted columns. The others may hold anything, and take no memory. */
  public static ColumnTable read(Path file, Predicate<String> wanted) {
    return TextFile.read(
        file,
        (name, text) -> {
          byte[] head = text.readNBytes(HEAD_BYTES);
          Lines lines =
              new Lines(name, new SequenceInputStream(new ByteArrayInputStream(head), text));
          return new CsvReader(lines, Dialect.of(name, head), wanted).readRows();
        });
  }

  private CsvReader(Lines source, Dialect dialect, Predicate<String> wanted) throws IOException {
    for (int line = 1; line < dialect.headerLine(); line++) {
      source.next();
    }
    fields = new Fields(source, dialect.delimiter());
    decimalMark = dialect.decimalMark();
    if (!fields.next()) {
      throw new SpilloverException(source.name() + " is empty");
    }
    if (fields.count > Limits.COLUMNS) {
      throw source.error(
          "the header has more than the limit of " + Words.count(Limits.COLUMNS, "column"));
    }
    if (dialect.unnamedFirstColumn()) {
      names.add("");
    }
    fields.texts().forEach(name -> names.add(name.replace('\u00a0', ' ').strip()));
    while (names.size() > 1 && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    }
    unnamedLastColumns = fields.count + (dialect.unnamedFirstColumn() ? 1 : 0) - names.size();
    kept =
        IntStream.range(0, names.size())
            .filter(field -> wanted.test(names.get(field)))
            .mapToObj(Cells::new)
            .toArray(Cells[]::new);
  }

  private ColumnTable readRows() throws IOException {
    while (fields.next()) {
      addRow();
    }
    if (rows == 0) {
      throw new SpilloverException(fields.lines.name() + " has a header but no rows");
    }
    Map<String, Column> columns = new HashMap<>();
    for (Cells cells : kept) {
      cells.resize(rows);
      String name = names.get(cells.field);
      columns.put(name, new Column(name, cells.numbers, cells.texts, cells.pool));
    }
    return new ColumnTable(
        fields.lines.name(),
        rows,
        List.copyOf(names),
        Map.copyOf(columns),
        Arrays.copyOf(lines, rows),
        null);
  }

  private void addRow() {
    if (fields.count != names.size()) {
      requireOnlyEmptyExtras();
    }
    if (rows == lines.length) {
      grow();
    }
    for (Cells cells : kept) {
      cells.take();
    }
    lines[rows++] = fields.lines.number;
  }

  private void requireOnlyEmptyExtras() {
    int width = names.size() + unnamedLastColumns;
    if (fields.count < names.size()
        || !IntStream.range(width, fields.count).allMatch(fields::isEmpty)) {
      throw fields.lines.error(
          "it has "
              + Words.count(fields.count, "field")
              + ", but the header has "
              + width
              + "; remove notes among the rows, and put quotes around text that holds the delimiter");
    }
  }

  private void grow() {
    if (rows == Limits.ROWS) {
      throw fields.lines.error("the table passes the limit of " + Words.count(Limits.ROWS, "row"));
    }
    lines = Arrays.copyOf(lines, Math.min(Limits.ROWS, 2 * rows));
    for (Cells cells : kept) {
      cells.resize(lines.length);
    }
  }

  /** One column, as it grows. */
  private final class Cells {
    final int field;
    final TextPool pool = new TextPool();
    double[] numbers = new double[FIRST_CAPACITY];
    int @Nullable [] texts;

    Cells(int field) {
      this.field = field;
    }

    void take() {
      byte[] bytes = fields.bytes();
      int from = fields.from(field);
      int to = fields.to(field);
      double number = Numbers.parse(bytes, from, to, decimalMark);
      numbers[rows] = number;
      // NaN passes this test, and a fraction, which cannot be a code, does not.
      boolean whole = !(Math.abs(number - Math.rint(number)) > 0);
      if (whole && from < to && (Double.isNaN(number) || Numbers.mayBeCode(bytes, from, to))) {
        if (texts == null) {
          texts = new int[numbers.length];
        }
        texts[rows] = pool.add(bytes, from, to) + 1;
      }
    }

    void resize(int length) {
      numbers = Arrays.copyOf(numbers, length);
      texts = texts == null ? null : Arrays.copyOf(texts, length);
    }
  }
}
