package dev.spillover.internal.data;

import dev.spillover.internal.parallel.Lazy;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Finds ids in a list: as they are written, or failing that as numbers (01001 and 1001.0). */
public final class LabelIndex {
  public static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private static final int AMBIGUOUS = -1;

  private final Labels labels;
  private final long leastKey;

  /** An index plus 1, or 0: by key if the keys are dense, and otherwise by open addressing. */
  private final int[] slots;

  private final boolean dense;
  private final Lazy<Map<String, Integer>> byNumber = new Lazy<>();
  private int repeat = -1;

  public LabelIndex(Labels labels) {
    this.labels = labels;
    long least = 0;
    long greatest = 0;
    for (long key : labels.keys()) {
      least = Math.min(least, key);
      greatest = Math.max(greatest, key);
    }
    leastKey = least;
    dense = greatest - least < 4L * labels.size() + 1000;
    slots =
        new int[dense ? (int) (greatest - least + 1) : 4 * Integer.highestOneBit(labels.size())];
    for (int index = 0; index < labels.size(); index++) {
      int slot = slotOf(labels.keys()[index]);
      if (slots[slot] == 0) {
        slots[slot] = index + 1;
      } else if (repeat < 0) {
        repeat = index;
      }
    }
  }

  /**
   * A hash in which every bit counts. Round doubles differ only in their high bits, so those are
   * folded down.
   */
  public static long mixed(long bits) {
    long product = (bits ^ (bits >>> 32)) * GOLDEN_RATIO;
    return product ^ (product >>> 29);
  }

  public Labels labels() {
    return labels;
  }

  /** The first index whose id also stands earlier, or -1. */
  public int firstRepeat() {
    return repeat;
  }

  /** The first index of a key from this list's own pool, or -1. */
  public int find(long key) {
    int exact = findExactly(key);
    return exact >= 0 ? exact : findAsNumber(Labels.text(key, labels.pool()));
  }

  /** The first index of one of another list's ids, or -1. */
  public int find(Labels other, int index) {
    long key = other.keys()[index];
    if (key >= 0) {
      return find(key);
    }
    int code = labels.pool().find(other.pool(), (int) ~key);
    return code >= 0 ? find(~code) : findAsNumber(other.text(index));
  }

  private int findExactly(long key) {
    boolean possible = !dense || (key >= leastKey && key - leastKey < slots.length);
    return possible ? slots[slotOf(key)] - 1 : -1;
  }

  private int slotOf(long key) {
    if (dense) {
      return (int) (key - leastKey);
    }
    for (int slot = (int) ((key * GOLDEN_RATIO) >>> 32); ; slot++) {
      slot &= slots.length - 1;
      if (slots[slot] == 0 || labels.keys()[slots[slot] - 1] == key) {
        return slot;
      }
    }
  }

  private int findAsNumber(String text) {
    return asNumber(text).map(number -> byNumber.get(this::indexNumbers).get(number)).orElse(-1);
  }

  private Map<String, Integer> indexNumbers() {
    Map<String, Integer> indices = new HashMap<>();
    for (int index = 0; index < labels.size(); index++) {
      Optional<String> number = asNumber(labels.text(index));
      if (number.isPresent()) {
        indices.merge(number.get(), index, (first, second) -> AMBIGUOUS);
      }
    }
    return indices;
  }

  /** One spelling for all texts that are the same number. */
  private static Optional<String> asNumber(String text) {
    boolean possible = !text.isEmpty() && text.length() < 64 && text.charAt(0) <= '9';
    try {
      return possible
          ? Optional.of(new BigDecimal(text).stripTrailingZeros().toString())
          : Optional.empty();
    } catch (NumberFormatException | ArithmeticException e) {
      return Optional.empty();
    }
  }
}
