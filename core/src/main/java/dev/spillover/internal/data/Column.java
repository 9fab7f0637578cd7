package dev.spillover.internal.data;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One column's cells. A cell keeps its text only where its number does not tell it: a word, or an
 * id such as 01001. Whether a word is an error is up to the column's use.
 *
 * @param numbers NaN where a cell is no number
 * @param texts each cell's number in the pool plus 1, or 0; null if no cell keeps its text
 */
public record Column(String name, double[] numbers, int @Nullable [] texts, TextPool pool) {
  private static final Set<String> MISSING =
      Set.of("na", "n/a", "#n/a", "#na", "<na>", "nan", "null", ".");

  private static final double LARGEST_PLAIN_ID = 1e15;

  public int size() {
    return numbers.length;
  }

  private int textCode(int row) {
    return texts == null ? -1 : texts[row] - 1;
  }

  /** Whether the cell is empty, or holds a mark such as NA. */
  public boolean isMissing(int row) {
    return Double.isNaN(numbers[row])
        && (textCode(row) < 0 || MISSING.contains(label(row).toLowerCase(Locale.ROOT)));
  }

  /** Whether the cell holds something that is neither a number nor missing. */
  public boolean isWord(int row) {
    return Double.isNaN(numbers[row]) && !isMissing(row);
  }

  public String label(int row) {
    if (textCode(row) >= 0) {
      return pool.text(textCode(row));
    }
    double number = numbers[row];
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "" : Double.toString(number);
    }
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** The cells as ids. */
  public Labels labels() {
    TextPool distinct = new TextPool();
    long[] keys = new long[size()];
    for (int row = 0; row < keys.length; row++) {
      double number = numbers[row];
      boolean plain =
          textCode(row) < 0
              && number >= 0
              && number < LARGEST_PLAIN_ID
              && number == Math.rint(number);
      keys[row] = plain ? (long) number : Labels.key(label(row), distinct);
    }
    return new Labels(keys, distinct);
  }
}
