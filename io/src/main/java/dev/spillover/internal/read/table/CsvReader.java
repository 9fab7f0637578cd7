package dev.spillover.internal.read.table;

import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Cells;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.TableCollector;
import dev.spillover.internal.read.Fields;
import dev.spillover.internal.read.Lines;
import dev.spillover.internal.read.Numbers;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Reads delimited text in one pass. */
public final class CsvReader {
  public static final int HEAD_BYTES = 1 << 20;

  /** Tells a dialect from a file's start. */
  interface Sniffer {
    Dialect of(String name, byte[] head) throws IOException;
  }

  private record Kept(int field, Cells cells) {}

  private final Fields fields;
  private final Numbers.Style style;
  private final TableCollector table;
  private final int named;
  private final int width;
  private final Kept[] kept;

  static ColumnTable read(
      String name,
      InputStream text,
      Sniffer sniffer,
      Predicate<String> wanted,
      Optional<PanelSpool> spool)
      throws IOException {
    byte[] head = text.readNBytes(HEAD_BYTES);
    return new CsvReader(Lines.after(name, head, text), sniffer.of(name, head), wanted)
        .readRows(spool);
  }

  private CsvReader(Lines source, Dialect dialect, Predicate<String> wanted) throws IOException {
    for (int line = 1; line < dialect.headerLine(); line++) {
      source.next();
    }
    fields = new Fields(source, dialect.delimiter());
    style = dialect.style();
    table = new TableCollector(source.name(), wanted);
    if (!fields.next()) {
      throw new SpilloverException(source.name() + " is empty");
    }
    if (fields.count > Limits.COLUMNS) {
      throw source.error(
          "the header has more than the limit of " + Words.count(Limits.COLUMNS, "column"));
    }
    List<String> names = new ArrayList<>(dialect.unnamedFirstColumn() ? List.of("") : List.of());
    names.addAll(fields.texts());
    width = names.size();
    while (names.size() > 1 && names.get(names.size() - 1).isBlank()) {
      names.remove(names.size() - 1);
    }
    named = names.size();
    kept =
        IntStream.range(0, named)
            .boxed()
            .flatMap(
                field ->
                    table.column(names.get(field)).map(cells -> new Kept(field, cells)).stream())
            .toArray(Kept[]::new);
  }

  private ColumnTable readRows(Optional<PanelSpool> spool) throws IOException {
    int[] lines = new int[64];
    int rows = 0;
    int batch = spool.map(target -> target.batchRows(kept.length)).orElse(-1);
    while (fields.next()) {
      if (rows == batch) {
        spool.orElseThrow().add(table.finish(rows, Arrays.copyOf(lines, rows)));
        batch = spool.orElseThrow().batchRows(kept.length);
        rows = 0;
      }
      if (rows == lines.length) {
        if (rows == Limits.ROWS) {
          throw fields.lines.error(
              "the table passes the limit of " + Words.count(Limits.ROWS, "row"));
        }
        lines = Arrays.copyOf(lines, Math.min(Limits.ROWS, 2 * rows));
      }
      addRow(rows);
      lines[rows++] = fields.lines.number;
    }
    return table.finish(rows, Arrays.copyOf(lines, rows));
  }

  private void addRow(int row) {
    if (fields.count != named
        && (fields.count < named
            || !IntStream.range(width, fields.count).allMatch(fields::isEmpty))) {
      throw fields.lines.error(
          "it has "
              + Words.count(fields.count, "field")
              + ", but the header has "
              + width
              + "; remove notes among the rows, and put quotes around text that holds the delimiter");
    }
    for (Kept column : kept) {
      Numbers.put(
          column.cells,
          row,
          fields.bytes(),
          fields.from(column.field),
          fields.to(column.field),
          style);
    }
  }
}
