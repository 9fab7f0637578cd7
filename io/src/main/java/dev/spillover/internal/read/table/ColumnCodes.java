package dev.spillover.internal.read.table;

import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.TextPool;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/** A column's cells as one long each: a number's bits, or the code of a text among the NaNs. */
final class ColumnCodes {
  private static final long TEXT = 0x7ff4_0000_0000_0000L;

  final String name;
  private final TextPool texts = new TextPool();
  private final List<Double> numberOfText = new ArrayList<>();

  ColumnCodes(String name) {
    this.name = name;
  }

  /** The codes of one batch's cells, by row. */
  IntToLongFunction encoder(Column column) {
    long[] ofText = new long[column.pool().size()];
    int[] own = column.texts();
    return row -> {
      if (own == null || own[row] == 0) {
        return Double.doubleToLongBits(column.numbers()[row]);
      }
      if (ofText[own[row] - 1] == 0) {
        int code = texts.add(column.label(row));
        if (code == numberOfText.size()) {
          numberOfText.add(column.numbers()[row]);
        }
        ofText[own[row] - 1] = TEXT | code;
      }
      return ofText[own[row] - 1];
    };
  }

  /** From every {@code width}-th word, starting at {@code first}. */
  Column decode(long[] words, int first, int width) {
    double[] numbers = new double[words.length / width];
    int[] codes = texts.size() == 0 ? null : new int[numbers.length];
    for (int row = 0; row < numbers.length; row++) {
      long word = words[first + row * width];
      if (codes != null && word >>> 32 == TEXT >>> 32) {
        codes[row] = (int) word + 1;
        numbers[row] = numberOfText.get((int) word);
      } else {
        numbers[row] = Double.longBitsToDouble(word);
      }
    }
    return new Column(name, numbers, codes, texts);
  }
}
