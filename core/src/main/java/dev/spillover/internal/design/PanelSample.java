package dev.spillover.internal.design;

import dev.spillover.Effects;
import dev.spillover.MissingValues;
import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.formula.Variable;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A balanced panel: its units, joined to the weights, and the row of each unit in each period. */
public final class PanelSample {
  /** A column of the units' table, missing for a unit that lacks a value or a row. */
  private static final String COMPLETE = "\0complete";

  /** A column of the model, by row of the table, and the largest size in it. */
  public record Series(String name, double[] values, double largest) {}

  public final ColumnTable table;
  public final int periods;
  public final Sample units;

  private final Optional<String> idColumn;
  private final List<String> periodLabels;

  /** As in {@link LongTable}; null if the rows are already in that order. */
  private final int @Nullable [] index;

  private final int unitsInTable;

  /** For each column used; NaN if it holds anything but numbers. */
  private final Map<String, Double> largest = new ConcurrentHashMap<>();

  public PanelSample(
      Specification spec,
      ColumnTable table,
      List<SpatialWeights> weights,
      Notes notes,
      Workers workers) {
    this.table = table;
    spec.progress.onStage("joining the data and the weights");
    List<Column> used = spec.columns().stream().map(table::column).toList();
    workers.forEach(
        used.size(),
        (j, slot) -> largest.put(used.get(j).name(), Vectors.largest(used.get(j).numbers())));
    ColumnTable unitTable;
    if (spec.time != null) {
      String id =
          Optional.ofNullable(spec.id)
              .or(() -> weights.stream().findFirst().flatMap(w -> w.units().idColumn()))
              .orElseThrow(
                  () ->
                      new SpilloverException(
                          "a panel needs the column of the units' ids; name it with --id"));
      LongTable layout = LongTable.of(table, id, spec.time, spec);
      periodLabels = layout.periods();
      periods = periodLabels.size();
      index = layout.index();
      unitTable = layout.units();
    } else {
      periods = Objects.requireNonNullElse(spec.periods, 1);
      periodLabels = IntStream.rangeClosed(1, periods).mapToObj(Integer::toString).toList();
      index = null;
      if (table.rowCount() % periods != 0) {
        throw new SpilloverException(
            table.source()
                + " has "
                + Words.count(table.rowCount(), "row")
                + ", which do not make "
                + Words.count(periods, "period")
                + " of equal length");
      }
      unitTable =
          spec.periods == null
              ? table
              : new ColumnTable(
                  table.source(),
                  table.rowCount() / periods,
                  List.of(),
                  Map.of(),
                  table.lines(),
                  null);
    }
    unitsInTable = unitTable.rowCount();
    idColumn = Optional.ofNullable(spec.id);
    Column complete = Column.of(COMPLETE, completeness(used, spec.missing));
    units =
        Sample.of(
            spec,
            unitTable.with(complete),
            Set.of(COMPLETE),
            spec.withErrorWeights(weights),
            notes);
    notes.detail(
        "Data",
        units.describe(
            spec.isPanel()
                ? Words.count(units.size(), "unit") + " in " + Words.count(periods, "period")
                : Words.count(units.size(), "observation")));
    units.describeWeights(weights.size(), notes);
    requireEnoughPeriods(spec);
  }

  private void requireEnoughPeriods(Specification spec) {
    int needed =
        1
            + (spec.dynamic ? 1 : 0)
            + (spec.hasUnitEffects() || spec.effects() == Effects.RANDOM ? 1 : 0);
    if (periods < needed) {
      throw new SpilloverException(
          table.source()
              + " has too few periods: "
              + periods
              + ", where this model needs "
              + needed
              + "; check --time");
    }
  }

  /** A value for each unit under its id, in the order of the table. */
  public Map<String, Double> byUnit(double[] values) {
    Map<String, Double> labelled = new LinkedHashMap<>();
    IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingInt(unit -> units.rows()[unit]))
        .forEach(unit -> labelled.put(units.id(unit), values[unit]));
    return Collections.unmodifiableMap(labelled);
  }

  /** A value for each of the last periods, under its label. */
  public Map<String, Double> byPeriod(double[] values) {
    Map<String, Double> labelled = new LinkedHashMap<>();
    for (int t = 0; t < values.length; t++) {
      labelled.put(periodLabels.get(periods - values.length + t), values[t]);
    }
    return Collections.unmodifiableMap(labelled);
  }

  private int row(int period, int unitInTable) {
    int cell = period * unitsInTable + unitInTable;
    return index == null ? cell : index[cell];
  }

  private double[] completeness(List<Column> used, MissingValues policy) {
    double[] complete = new double[unitsInTable];
    List<Column> suspect =
        used.stream().filter(column -> Double.isNaN(largestOf(column.name()))).toList();
    for (int cell = 0;
        (index != null || !suspect.isEmpty()) && cell < periods * unitsInTable;
        cell++) {
      int row = row(cell / unitsInTable, cell % unitsInTable);
      boolean missing = row < 0;
      for (int j = 0; j < suspect.size() && !missing; j++) {
        missing = suspect.get(j).isMissing(row);
        if (missing && policy == MissingValues.REFUSE) {
          throw Sample.missing(table, idColumn, row, suspect.get(j).name());
        }
      }
      complete[cell % unitsInTable] += missing ? Double.NaN : 0;
    }
    return complete;
  }

  private double largestOf(String column) {
    return Objects.requireNonNull(largest.get(column));
  }

  /** The table's row for each unit in one period. */
  public int[] rows(int period) {
    int[] rows = new int[units.size()];
    for (int unit = 0; unit < rows.length; unit++) {
      rows[unit] = row(period, units.rows()[unit]);
    }
    return rows;
  }

  /**
   * Hands out a formula's columns, for its terms in order. A plain column of numbers is the table's
   * own array; any other is computed once.
   */
  public Function<Term, List<Series>> columnsOf(Formula formula) {
    Lazy<Sample> all = new Lazy<>();
    Lazy<TermColumns> columns = new Lazy<>();
    return term -> {
      Variable variable = term.variables().get(0);
      Optional<String> plain =
          variable
              .bareColumn()
              .filter(
                  name ->
                      term.variables().size() == 1
                          && !variable.categorical()
                          && Limits.isModerate(largestOf(name)));
      if (plain.isPresent()) {
        return List.of(
            new Series(term.name(), table.column(plain.get()).numbers(), largestOf(plain.get())));
      }
      Sample sample =
          all.get(
              () ->
                  new Sample(
                      table,
                      idColumn,
                      IntStream.range(0, periods).flatMap(t -> Arrays.stream(rows(t))).toArray(),
                      List.of()));
      TermColumns source = columns.get(() -> new TermColumns(formula, sample));
      boolean response = term.variables().equals(List.of(formula.response()));
      return (response
              ? List.of(new TermColumns.Named(term.name(), source.response()))
              : source.of(term))
          .stream().map(column -> byRow(column, sample.rows())).toList();
    };
  }

  private Series byRow(TermColumns.Named column, int[] rows) {
    double[] values = new double[table.rowCount()];
    for (int i = 0; i < rows.length; i++) {
      values[rows[i]] = column.values()[i];
    }
    return new Series(column.name(), values, Vectors.largest(values));
  }
}
