package dev.spillover.internal.data;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A list of ids. The key of a plain whole number is that number; the key of any other text is the
 * complement of its number in the pool, and so negative.
 */
public record Labels(long[] keys, TextPool pool) implements Serializable {
  /** Whole numbers of more digits are not exact as doubles, so they stay text. */
  public static final int MOST_DIGITS = 15;

  public static Labels counting(int first, int count) {
    long[] keys = new long[count];
    for (int i = 0; i < count; i++) {
      keys[i] = (long) first + i;
    }
    return new Labels(keys, new TextPool());
  }

  public static Labels of(List<String> texts) {
    TextPool pool = new TextPool();
    return new Labels(texts.stream().mapToLong(text -> key(text, pool)).toArray(), pool);
  }

  public static long key(String text, TextPool pool) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return key(bytes, 0, bytes.length, pool);
  }

  /** The key of this text, which is added to the pool if need be. */
  public static long key(byte[] source, int from, int to, TextPool pool) {
    boolean plain =
        to > from && to - from <= MOST_DIGITS && (source[from] != '0' || to - from == 1);
    long number = 0;
    for (int at = from; at < to && plain; at++) {
      int digit = source[at] - '0';
      plain = digit >= 0 && digit <= 9;
      number = 10 * number + digit;
    }
    return plain ? number : ~pool.add(source, from, to);
  }

  public static String text(long key, TextPool pool) {
    return key >= 0 ? Long.toString(key) : pool.text((int) ~key);
  }

  public int size() {
    return keys.length;
  }

  public String text(int index) {
    return text(keys[index], pool);
  }

  /** Numbers the distinct ids as they first appear, and returns the row where each does. */
  public int[] distinct(int[] numberOfRow) {
    LabelIndex firstRow = new LabelIndex(this);
    IntStream.Builder firstRows = IntStream.builder();
    for (int row = 0, count = 0; row < numberOfRow.length; row++) {
      int first = firstRow.find(keys[row]);
      numberOfRow[row] = first == row ? count++ : numberOfRow[first];
      if (first == row) {
        firstRows.add(row);
      }
    }
    return firstRows.build().toArray();
  }

  public Labels select(int[] rows) {
    return new Labels(Arrays.stream(rows).mapToLong(row -> keys[row]).toArray(), pool);
  }

  public Column asColumn(String name) {
    double[] numbers =
        Arrays.stream(keys).mapToDouble(key -> key >= 0 ? key : Double.NaN).toArray();
    return new Column(
        name,
        numbers,
        pool.size() == 0
            ? null
            : Arrays.stream(keys).mapToInt(key -> key >= 0 ? 0 : (int) -key).toArray(),
        pool);
  }

  public List<String> texts() {
    return IntStream.range(0, size()).mapToObj(this::text).toList();
  }
}
