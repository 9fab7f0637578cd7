package dev.spillover.internal.sample;

import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.text.Notes;
import java.util.List;
import java.util.Optional;

/** Which of the data's rows belongs to which unit and period, before any unit is left out. */
interface RowLayout {
  /** The periods, in the order of time. */
  List<String> labels();

  /** With those that are left out, or only supply lag() and diff(). */
  default List<String> allLabels() {
    return labels();
  }

  /** A row for each unit, with its id. */
  ColumnTable unitTable();

  /**
   * For each of those rows, what the unit lacks. That is refused, unless such units are dropped.
   */
  Gaps gaps(Optional<String> idColumn);

  /** Where absent rows are allowed for, and there are any: which each period has. */
  Optional<Attendance> attendance(Optional<String> idColumn, Notes notes);

  /** The rows of the units that are kept, with -1 where one is absent. */
  RowSource of(Rows units, Workers workers);
}
