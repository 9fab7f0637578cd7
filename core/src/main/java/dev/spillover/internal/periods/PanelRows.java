package dev.spillover.internal.periods;

import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.design.Sample;
import dev.spillover.internal.parallel.Workers;
import java.util.List;

/** Where a panel's rows are: in one table, or in a source of periods. */
interface PanelRows {
  /** A column of the units' table, missing for a unit that lacks a value or a row. */
  String COMPLETE = "\0complete";

  List<String> labels();

  /** A row for each unit, with its id and {@link #COMPLETE}. */
  ColumnTable unitTable();

  /** The columns of the model on the units that are kept. */
  PanelSample.Frames frames(Sample units, Workers workers);
}
