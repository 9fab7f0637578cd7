package dev.spillover.internal.read;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.spillover.internal.data.Cells;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.TextPool;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** The one way from text to a number, rounded correctly. */
public final class Numbers {
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  private static final int LONGEST = 1000;
  private static final Pattern GROUPED =
      Pattern.compile(
          "\\h*([-−]?)([1-9]\\d{0,2}([.,'’\\h])\\d{3}(?:\\3\\d{3})*|\\d+)([.,]\\d+)?\\h*");

  private Numbers() {}

  /**
   * How a file writes numbers.
   *
   * @param grouped whether the mark is so sure that the other one can only separate thousands
   */
  public record Style(byte decimalMark, boolean grouped) {
    public static final Style PLAIN = new Style((byte) '.', false);
  }

  /** Puts a cell's text into its column: as a number, as a word, or if it may be a code as both. */
  public static void put(Cells cells, int row, byte[] bytes, int from, int to, Style style) {
    double number = parse(bytes, from, to, style.decimalMark);
    if (Double.isNaN(number)) {
      number = from == to ? number : parseGrouped(bytes, from, to, style);
      if (Double.isNaN(number) && from < to) {
        cells.text(row, number, bytes, from, to);
        return;
      }
    } else if (!(Math.abs(number - Math.rint(number)) > 0) && mayBeCode(bytes, from, to)) {
      cells.text(row, number, bytes, from, to);
      return;
    }
    cells.number(row, number);
  }

  public static void put(Cells cells, int row, String text) {
    byte[] bytes = text.strip().getBytes(StandardCharsets.UTF_8);
    put(cells, row, bytes, 0, bytes.length, Style.PLAIN);
  }

  /** With thousands set apart, or a typographic minus or padding, as spreadsheets show numbers. */
  private static double parseGrouped(byte[] bytes, int from, int to, Style style) {
    for (int at = from; at < to; at++) {
      // Words and dates leave here, before anything is allocated.
      if (bytes[at] > '9'
          || bytes[at] == '/'
          || (bytes[at] == '-' && at > from)
          || to - from > 40) {
        return Double.NaN;
      }
    }
    Matcher form = GROUPED.matcher(TextPool.decode(bytes, from, to));
    if (!form.matches()) {
      return Double.NaN;
    }
    String apart = Objects.requireNonNullElse(form.group(3), "");
    String fraction = Objects.requireNonNullElse(form.group(4), "");
    boolean sure =
        !apart.matches("[.,]")
            || style.grouped
            || !fraction.isEmpty()
            || form.group(2).length() > 7;
    String mark = String.valueOf((char) style.decimalMark);
    return !sure || apart.equals(mark) || !(fraction.isEmpty() || fraction.startsWith(mark))
        ? Double.NaN
        : Double.parseDouble(
            (form.group(1).isEmpty() ? "" : "-")
                + form.group(2).replaceAll("\\D", "")
                + fraction.replace(',', '.'));
  }

  /** With a decimal point or comma. */
  public static double parseEither(byte[] bytes, int from, int to) {
    double value = parse(bytes, from, to, (byte) '.');
    return Double.isNaN(value) ? parse(bytes, from, to, (byte) ',') : value;
  }

  public static double parseEither(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return parseEither(bytes, 0, bytes.length);
  }

  public static boolean isNumber(String text) {
    return !Double.isNaN(parseEither(text));
  }

  /** Decimal notation with an optional exponent, or else NaN. */
  public static double parse(byte[] bytes, int from, int to, byte decimalMark) {
    boolean negative = from < to && bytes[from] == '-';
    int first = negative || (from < to && bytes[from] == '+') ? from + 1 : from;
    int mark = -1;
    long digits = 0;
    int at = first;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if (bytes[at] == decimalMark && mark < 0) {
        mark = at;
      } else {
        break;
      }
    }
    int count = at - first - (mark < 0 ? 0 : 1);
    if (count == 0 || to - from > LONGEST || (at < to && !isExponent(bytes, at, to))) {
      return Double.NaN;
    }
    if (at == to && count <= 18 && digits < 1L << 53) {
      // Both operands are exact, so their quotient is rounded correctly.
      double size = mark < 0 ? digits : digits / POWERS_OF_TEN[to - mark - 1];
      return negative ? -size : size;
    }
    if (mark >= 0) {
      bytes[mark] = '.';
    }
    return JavaDoubleParser.parseDouble(bytes, from, to - from);
  }

  private static boolean isExponent(byte[] bytes, int from, int to) {
    int first =
        from + 1 < to && (bytes[from + 1] == '-' || bytes[from + 1] == '+') ? from + 2 : from + 1;
    return (bytes[from] == 'e' || bytes[from] == 'E')
        && first < to
        && endOfDigits(bytes, first, to) == to;
  }

  /** Whether a number's text may be an id that its value does not tell: 01001, 12E3, 20 digits. */
  private static boolean mayBeCode(byte[] bytes, int from, int to) {
    int end = endOfDigits(bytes, from, to);
    return end == to
        ? to - from > Labels.MOST_DIGITS || (bytes[from] == '0' && to - from > 1)
        : (bytes[end] == 'e' || bytes[end] == 'E') && bytes[end + 1] >= '0';
  }

  private static int endOfDigits(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] >= '0' && bytes[at] <= '9') {
      at++;
    }
    return at;
  }
}
