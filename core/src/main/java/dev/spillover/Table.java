package dev.spillover;

import dev.spillover.internal.data.ResultSets;
import dev.spillover.internal.data.TableBuilder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Named columns of equal length. It is safe to share between threads. */
public interface Table {
  /** Starts a table from arrays. */
  static Builder builder() {
    return new TableBuilder();
  }

  /**
   * Reads a query's result to its end, and leaves it open. Text stays text, and NULL is missing.
   *
   * @throws SpilloverException if it has no rows
   */
  static Table from(ResultSet result) throws SQLException {
    return ResultSets.read(result);
  }

  /** The number of rows. */
  int rowCount();

  /** The columns' names, in order. */
  List<String> columnNames();

  /**
   * A copy of a column, with NaN for a missing value.
   *
   * @throws SpilloverException if there is no such column, or it holds text
   */
  double[] numbers(String column);

  /** A column as text, with an empty string for an empty cell. */
  List<String> labels(String column);

  /** Collects columns. */
  interface Builder {
    /** Adds numbers, with NaN for a missing value. The array is not copied: do not change it. */
    Builder add(String name, double[] values);

    /** Adds ids or the levels of a factor, with an empty string for a missing value. */
    Builder add(String name, List<String> values);

    /** Makes the table. */
    Table build();
  }
}
