package dev.spillover.internal.read;

import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.text.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stream's records, each split into fields in place, unquoted and without padding. With a blank
 * as the delimiter, any run of blanks and tabs separates two fields.
 */
public final class Fields {
  public static final byte BLANK = ' ';

  /** What old DOS programs end a file with. */
  private static final byte END_OF_FILE_MARK = 0x1a;

  public final Lines lines;
  public int count;

  private final byte delimiter;
  private boolean dropsEmptyEnds;

  /** Each field's start and end, from the record's start, since the record may move. */
  private int[] bounds = new int[32];

  public Fields(Lines lines, byte delimiter) {
    this.lines = lines;
    this.delimiter = delimiter;
  }

  /** From now on, delimiters at the end of a record make no fields. */
  public Fields withoutEmptyEnds() {
    dropsEmptyEnds = true;
    return this;
  }

  public byte[] bytes() {
    return lines.bytes;
  }

  public int from(int field) {
    return lines.start + bounds[2 * field];
  }

  public int to(int field) {
    return lines.start + bounds[2 * field + 1];
  }

  public boolean isEmpty(int field) {
    return bounds[2 * field] == bounds[2 * field + 1];
  }

  public String text(int field) {
    return TextPool.decode(bytes(), from(field), to(field));
  }

  public long key(int field, TextPool pool) {
    return Labels.key(bytes(), from(field), to(field), pool);
  }

  /** A link's value, with either decimal mark. */
  public double weight(int field) {
    double value = Numbers.parseEither(bytes(), from(field), to(field));
    if (Double.isNaN(value)) {
      throw lines.error("a link's value must be a number, not " + Words.quote(text(field)));
    }
    return value;
  }

  public List<String> texts() {
    return IntStream.range(0, count).mapToObj(this::text).toList();
  }

  /** Moves to the next record that holds anything. */
  public boolean next() throws IOException {
    while (lines.next()) {
      split();
      while (dropsEmptyEnds && count > 0 && isEmpty(count - 1)) {
        count--;
      }
      for (int field = 0; field < count; field++) {
        if (!isEmpty(field) && bytes()[from(field)] != END_OF_FILE_MARK) {
          return true;
        }
      }
    }
    return false;
  }

  /** Splits the current line. */
  public void split() throws IOException {
    count = 0;
    for (int at = lines.start; at <= lines.end; at++) {
      at = skipPadding(at);
      if (at == lines.end && delimiter == BLANK) {
        return;
      }
      at = at < lines.end && lines.bytes[at] == '"' ? quoted(at) : plain(at);
    }
  }

  private boolean isPadding(byte symbol) {
    return symbol == ' ' || (symbol == '\t' && delimiter != '\t');
  }

  private int skipPadding(int from) {
    int at = from;
    while (at < lines.end && isPadding(lines.bytes[at])) {
      at++;
    }
    return at;
  }

  /** Takes a field, and returns where its delimiter is. */
  private int plain(int from) {
    byte[] bytes = lines.bytes;
    byte other = delimiter == BLANK ? (byte) '\t' : delimiter;
    int at = from;
    for (int end = lines.end; at < end && bytes[at] != delimiter && bytes[at] != other; ) {
      at++;
    }
    add(from, at);
    return at;
  }

  private int quoted(int opening) throws IOException {
    int first = opening - lines.start;
    int written = first;
    int read = first + 1;
    while (true) {
      if (lines.start + read == lines.end && !lines.extend()) {
        throw lines.error("a quote opens here and is never closed");
      }
      byte symbol = lines.bytes[lines.start + read++];
      if (symbol == '"'
          && (lines.start + read == lines.end || lines.bytes[lines.start + read] != '"')) {
        break;
      }
      read += symbol == '"' ? 1 : 0;
      lines.bytes[lines.start + written++] = symbol;
    }
    add(lines.start + first, lines.start + written);
    int after = skipPadding(lines.start + read);
    if (delimiter == BLANK && after > lines.start + read) {
      return after - 1;
    }
    if (after < lines.end && lines.bytes[after] != delimiter) {
      throw lines.error(
          "text follows the closing quote of field "
              + count
              + "; double a quote that belongs inside a field");
    }
    return after;
  }

  private void add(int start, int end) {
    int from = start;
    int to = end;
    while (to > from && isPadding(lines.bytes[to - 1])) {
      to--;
    }
    while (from < to && isPadding(lines.bytes[from])) {
      from++;
    }
    // The apostrophe that keeps a spreadsheet from running text as a formula.
    from +=
        to - from > 1 && lines.bytes[from] == '\'' && "=+-@".indexOf(lines.bytes[from + 1]) >= 0
            ? 1
            : 0;
    if (2 * count == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * count] = from - lines.start;
    bounds[2 * count++ + 1] = to - lines.start;
  }
}
