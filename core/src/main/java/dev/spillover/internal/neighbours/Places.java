package dev.spillover.internal.neighbours;

import dev.spillover.internal.data.LabelIndex;

/** Numbers the distinct places among some points. */
final class Places {
  private Places() {}

  /** For each point, given as x and then y, the first point at exactly the same place. */
  static int[] firstAtSamePlace(double[] xy) {
    int[] first = new int[xy.length / 2];
    int[] slots = new int[2 * Integer.highestOneBit(first.length + first.length / 2 + 1)];
    for (int point = 0; point < first.length; point++) {
      double x = xy[2 * point] + 0.0;
      double y = xy[2 * point + 1] + 0.0;
      int slot =
          (int)
                  LabelIndex.mixed(
                      LabelIndex.mixed(Double.doubleToRawLongBits(x))
                          + Double.doubleToRawLongBits(y))
              & (slots.length - 1);
      while (slots[slot] != 0 && (xy[2 * slots[slot] - 2] != x || xy[2 * slots[slot] - 1] != y)) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = slots[slot] == 0 ? point + 1 : slots[slot];
      first[point] = slots[slot] - 1;
    }
    return first;
  }
}
