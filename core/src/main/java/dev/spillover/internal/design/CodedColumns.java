package dev.spillover.internal.design;

import dev.spillover.internal.arrays.SparseColumn;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Coded columns on one period's rows. All levels of a coding are found at once. */
public final class CodedColumns {
  private final int[] rows;
  private final Map<Coding, List<SparseColumn>> found = new HashMap<>();

  public CodedColumns(int[] rows) {
    this.rows = rows;
  }

  /** By place. */
  public SparseColumn of(RowValues values) {
    return found
        .computeIfAbsent(values.coding(), coding -> coding.columns(rows))
        .get(values.level());
  }
}
