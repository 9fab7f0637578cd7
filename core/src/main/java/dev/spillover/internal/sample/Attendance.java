package dev.spillover.internal.sample;

import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.SampleMessage;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * For each period, the rows of the units' table that it has.
 *
 * @param existing those that have a row
 * @param usable those that also have the earlier rows that lag() and diff() read
 */
record Attendance(List<BitSet> existing, List<BitSet> usable) {
  static Optional<Attendance> ifAnyAbsent(
      List<BitSet> existing,
      List<BitSet> usable,
      ColumnTable units,
      Optional<String> idColumn,
      Notes notes) {
    if (usable.stream().allMatch(period -> period.cardinality() == units.rowCount())) {
      return Optional.empty();
    }
    idColumn.ifPresent(id -> warnOfMistypedId(existing, units, id, notes));
    return Optional.of(new Attendance(existing, usable));
  }

  /** Two ids share one unit's rows if each period lacks one of the two, and nothing else. */
  private static void warnOfMistypedId(
      List<BitSet> existing, ColumnTable units, String id, Notes notes) {
    if (existing.stream().allMatch(period -> period.cardinality() == units.rowCount() - 1)) {
      int[] lacking =
          existing.stream()
              .mapToInt(period -> period.nextClearBit(0))
              .distinct()
              .sorted()
              .toArray();
      if (lacking.length == 2) {
        notes.warn(
            SampleMessage.MISTYPED_ID.of(
                units.place(lacking[1]),
                units.column(id).label(lacking[1]),
                units.column(id).label(lacking[0])));
      }
    }
  }
}
