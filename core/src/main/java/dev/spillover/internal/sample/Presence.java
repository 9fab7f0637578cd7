package dev.spillover.internal.sample;

import java.io.Serializable;
import java.util.BitSet;

/**
 * Which of the sample's units one period has, each set within the one before.
 *
 * @param acting those that exist, and so act on their neighbours
 * @param observed those that have a row
 * @param fitted those whose row is fitted, and does not only serve its neighbours
 */
public record Presence(BitSet acting, BitSet observed, BitSet fitted) implements Serializable {
  /** The members of a set, rising. */
  public static int[] listed(BitSet units) {
    int[] list = new int[units.cardinality()];
    for (int i = 0, unit = -1; i < list.length; i++) {
      unit = units.nextSetBit(unit + 1);
      list[i] = unit;
    }
    return list;
  }

  public static BitSet all(int size) {
    BitSet all = new BitSet(size);
    all.set(0, size);
    return all;
  }

  public static BitSet both(BitSet first, BitSet second) {
    BitSet both = (BitSet) first.clone();
    both.and(second);
    return both;
  }
}
