package dev.spillover.internal.specification;

import dev.spillover.Absence;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a table's rows become units and periods.
 *
 * @param match how the caller says that the rows stand for units, in place of an id column
 * @param periods how many periods follow one another in a table without ids
 * @param streamed whether the table comes one period at a time
 * @param islands unless the caller chose, they stay and the fit warns of them
 * @param absent unless the caller chose, such units are unobserved
 */
public record SampleRules(
    @Nullable String id,
    @Nullable RowMatch match,
    @Nullable String time,
    @Nullable Integer periods,
    boolean streamed,
    @Nullable Islands islands,
    @Nullable MissingValues missing,
    @Nullable Absence absent) {

  public boolean isPanel() {
    return time != null || periods != null || streamed;
  }

  /** For a row that lacks a value. */
  public MissingValues ofValues() {
    return Objects.requireNonNullElse(missing, MissingValues.REFUSE);
  }

  /** For a unit that lacks a row. In a cross-section that may as well be a wrong file. */
  public MissingValues ofRows() {
    return Objects.requireNonNullElse(
        missing, isPanel() || absent != null ? MissingValues.SKIP : MissingValues.REFUSE);
  }
}
