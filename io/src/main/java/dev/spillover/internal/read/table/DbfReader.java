package dev.spillover.internal.read.table;

import dev.spillover.internal.data.Cells;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.TableCollector;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.read.Input;
import dev.spillover.internal.read.Numbers;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A dBASE table, as a shapefile keeps its attributes in. */
final class DbfReader {
  private static final int BLOCK = 32;
  private static final Set<Integer> VERSIONS = Set.of(3, 4, 5, 0x30, 0x31, 0x32, 0x83, 0x8b, 0xf5);

  /** Code pages by the header's language byte. With any other, text is UTF-8 or Windows-1252. */
  private static final Map<Integer, String> CODE_PAGES =
      Map.of(
          0x01,
          "IBM437",
          0x02,
          "IBM850",
          0x13,
          "windows-31j",
          0x4d,
          "GBK",
          0x4e,
          "x-windows-949",
          0x4f,
          "x-windows-950",
          0x65,
          "IBM866",
          0xc8,
          "windows-1250",
          0xc9,
          "windows-1251",
          0xca,
          "windows-1254");

  private record Field(char type, int from, int to, Cells cells) {}

  private DbfReader() {}

  static boolean starts(String head) {
    return head.length() > BLOCK
        && VERSIONS.contains((int) head.charAt(0))
        && head.charAt(2) <= 12
        && head.charAt(3) <= 31;
  }

  /** Records that are marked as deleted are left out, and noted in {@code deleted}. */
  static ColumnTable read(Input input, Predicate<String> wanted, BitSet deleted)
      throws IOException {
    InputStream in = new BufferedInputStream(input.bytes(), 1 << 16);
    ByteBuffer header = Input.block(in, BLOCK);
    int headerLength = Short.toUnsignedInt(header.getShort(8));
    int recordLength = Short.toUnsignedInt(header.getShort(10));
    if (!starts(input.head + " ") || headerLength <= BLOCK || recordLength == 0) {
      throw input.error("this is no sound DBF file");
    }
    Optional<Charset> charset =
        input
            .siblings
            .read(
                "cpg",
                page -> new String(page.text().readNBytes(64), StandardCharsets.ISO_8859_1).strip())
            .or(() -> Optional.ofNullable(CODE_PAGES.get(Byte.toUnsignedInt(header.get(29)))))
            .flatMap(DbfReader::charset);
    byte[] descriptors = Input.block(in, headerLength - BLOCK).array();
    TableCollector table = new TableCollector(input.name, wanted);
    List<Field> fields = new ArrayList<>();
    int offset = 1;
    for (int at = 0; at + BLOCK <= descriptors.length && descriptors[at] != '\r'; at += BLOCK) {
      int from = offset;
      char type = (char) descriptors[at + 11];
      int to = from + Byte.toUnsignedInt(descriptors[at + 16]);
      table
          .column(decode(descriptors, at, at + 11, charset))
          .ifPresent(cells -> fields.add(new Field(type, from, to, cells)));
      offset = to;
    }
    // Clipper keeps the length of a long text in two bytes, which would shift every later field.
    if (offset > recordLength || offset + 255 < recordLength) {
      throw input.error(
          "its fields do not add up to its records; it is damaged, or has text of over 255 characters");
    }
    byte[] record = new byte[recordLength];
    long count = Integer.toUnsignedLong(header.getInt(4));
    int rows = 0;
    for (int index = 0; index < count; index++) {
      if (in.readNBytes(record, 0, recordLength) < recordLength) {
        throw input.error(
            "it ends after "
                + index
                + " of the "
                + count
                + " records that its header counts; was it cut short?");
      }
      deleted.set(index, record[0] == '*');
      if (record[0] != '*') {
        for (Field field : fields) {
          take(field, record, rows, charset);
        }
        rows++;
      }
    }
    return table.finish(rows, null);
  }

  private static Optional<Charset> charset(String page) {
    String number = page.replaceFirst("(?i)^(ansi|oem) ?", "").replaceFirst("^8859-?", "ISO-8859-");
    return Stream.of(number, "windows-" + number, "cp" + number)
        .filter(name -> name.matches("[A-Za-z0-9][\\w-]*") && Charset.isSupported(name))
        .findFirst()
        .map(Charset::forName);
  }

  private static String decode(byte[] bytes, int from, int to, Optional<Charset> charset) {
    int end = IntStream.range(from, to).filter(at -> bytes[at] == 0).findFirst().orElse(to);
    return charset
        .map(known -> new String(bytes, from, end - from, known))
        .orElseGet(() -> TextPool.decode(bytes, from, end))
        .strip();
  }

  private static void take(Field field, byte[] record, int row, Optional<Charset> charset) {
    int length = field.to - field.from;
    if (field.type == 'I' && length == 4) {
      field.cells.number(
          row, ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).getInt(field.from));
    } else if (field.type == 'B' && length == 8) {
      field.cells.number(
          row, ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).getDouble(field.from));
    } else if (field.type == 'N' || field.type == 'F' || field.type == 'D') {
      int from = field.from;
      int to = field.to;
      while (from < to && record[from] <= ' ') {
        from++;
      }
      while (from < to && record[to - 1] <= ' ') {
        to--;
      }
      // Stars stand for a missing number, and zeros for a missing date.
      if (from < to && record[from] != '*' && (field.type != 'D' || record[from] != '0')) {
        Numbers.put(field.cells, row, record, from, to, Numbers.Style.PLAIN);
      }
    } else if (field.type == 'L' && length > 0) {
      int flag = "TtYyFfNn".indexOf(record[field.from]);
      field.cells.number(row, flag < 0 ? Double.NaN : flag < 4 ? 1 : 0);
    } else {
      Numbers.put(
          field.cells,
          row,
          field.type == 'C'
              ? decode(record, field.from, field.to, charset)
              : "a field of type " + field.type);
    }
  }
}
