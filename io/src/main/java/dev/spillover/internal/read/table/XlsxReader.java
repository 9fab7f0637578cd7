package dev.spillover.internal.read.table;

import dev.spillover.SpilloverException;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.read.Expansion;
import dev.spillover.internal.text.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * A workbook's first visible sheet that holds anything. It becomes delimited text with a line for
 * each row, so that titles, blank rows and numbers saved as text are treated as in any other table.
 */
final class XlsxReader {
  /**
   * Built-in formats that show a date. Others do if their code has a y or a d, and no other word.
   */
  private static final Set<Integer> DATE_FORMATS = Set.of(14, 15, 16, 17, 22);

  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");

  private final List<byte[]> lines = new ArrayList<>();
  private final List<Integer> widths = new ArrayList<>();
  private final Map<String, Boolean> showsDate = new HashMap<>();
  private long cells;

  private XlsxReader() {}

  static ColumnTable read(String name, Path file, Predicate<String> wanted) throws IOException {
    XlsxReader reader = new XlsxReader();
    try (ReadableWorkbook book =
        new ReadableWorkbook(file.toFile(), new ReadingOptions(true, false))) {
      for (Sheet sheet :
          book.getSheets()
              .filter(each -> each.getVisibility() == SheetVisibility.VISIBLE)
              .toList()) {
        try (Stream<Row> rows = reader.lines.isEmpty() ? sheet.openStream() : Stream.empty()) {
          rows.forEach(row -> reader.add(name, row));
        }
      }
    } catch (SpilloverException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException("it is no sound xlsx workbook (" + e.getMessage() + ")", e);
    }
    int width = reader.widths.stream().max(Integer::compare).orElse(0);
    Expansion.require(name, (long) width * reader.lines.size(), Files.size(file));
    // Each line is padded only as it is read.
    List<InputStream> padded =
        new AbstractList<>() {
          @Override
          public int size() {
            return reader.lines.size();
          }

          @Override
          public InputStream get(int row) {
            return reader.padded(row, width);
          }
        };
    return CsvReader.read(
        name,
        new SequenceInputStream(Collections.enumeration(padded)),
        Dialect::ofSheet,
        wanted,
        Optional.empty());
  }

  private InputStream padded(int row, int width) {
    byte[] line =
        Arrays.copyOf(
            lines.get(row), lines.get(row).length + width - Math.max(1, widths.get(row)) + 1);
    Arrays.fill(line, lines.get(row).length, line.length, (byte) '\t');
    line[line.length - 1] = '\n';
    return new ByteArrayInputStream(line);
  }

  private void add(String name, Row row) {
    List<String> texts =
        new ArrayList<>(row.stream().map(cell -> cell == null ? "" : text(cell)).toList());
    while (!texts.isEmpty() && texts.get(texts.size() - 1).isEmpty()) {
      texts.remove(texts.size() - 1);
    }
    if (!texts.isEmpty()) {
      cells += texts.size();
      Limits.within(name + ": the number of a row", row.getRowNum(), 1, 1 << 20);
      Limits.within(name + ": the number of cells", cells, 1, Limits.ROWS);
      while (lines.size() < row.getRowNum() - 1) {
        lines.add(new byte[0]);
        widths.add(0);
      }
      lines.add(String.join("\t", texts).getBytes(StandardCharsets.UTF_8));
      widths.add(texts.size());
    }
  }

  private String text(Cell cell) {
    if (cell.getValue() instanceof BigDecimal) {
      String code = Objects.requireNonNullElse(cell.getDataFormatString(), "");
      boolean date =
          DATE_FORMATS.contains(Objects.requireNonNullElse(cell.getDataFormatId(), 0))
              || showsDate.computeIfAbsent(
                  code,
                  any ->
                      LITERALS
                          .matcher(code)
                          .replaceAll("")
                          .matches("(?i)(?=.*[yd])[ymdhsap0_\\W]*"));
      return date ? cell.asDate().toString().replaceFirst("T00:00$", "") : cell.getRawValue();
    }
    String text =
        cell.getType() == CellType.ERROR ? String.valueOf(cell.getRawValue()) : cell.getText();
    return text.isBlank() ? "" : '"' + text.replaceAll("[\\r\\n]", " ").replace("\"", "\"\"") + '"';
  }
}
