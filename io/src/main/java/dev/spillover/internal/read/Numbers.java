package dev.spillover.internal.read;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.spillover.internal.data.Labels;
import java.util.stream.DoubleStream;

/** The one way from text to a number, rounded correctly. */
final class Numbers {
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  private static final int LONGEST = 1000;

  private Numbers() {}

  /** Decimal notation with an optional exponent, or else NaN. */
  static double parse(byte[] bytes, int from, int to, byte decimalMark) {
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
  static boolean mayBeCode(byte[] bytes, int from, int to) {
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
