package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.LocalPeriods;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Reference;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.SampleRules;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All periods in one table. */
final class TableRows implements RowLayout {
  private final Specification spec;
  private final ColumnTable table;
  private final List<String> allLabels;
  private final ColumnTable unitTable;

  /** The periods that are fitted, by their number among all. */
  private final int[] kept;

  /** As in {@link LongTable}; null if the rows are already in that order. */
  private final int @Nullable [] index;

  private final Lazy<int[]> cellOfRow = new Lazy<>();
  private final Map<String, Double> largest = new ConcurrentHashMap<>();

  TableRows(
      Specification spec, ColumnTable table, Optional<String> id, Notes notes, Workers workers) {
    SampleRules rules = spec.sample();
    this.spec = spec;
    this.table = table;
    List<String> names = List.copyOf(spec.columns());
    List<Column> used = names.stream().map(table::column).toList();
    workers.forRows(
        used.size(),
        table.rowCount(),
        (from, to) ->
            IntStream.range(from, to)
                .forEach(j -> largest.put(names.get(j), Vectors.largest(used.get(j).numbers()))));
    if (rules.time() != null) {
      LongTable layout = LongTable.of(table, id.orElseThrow(), rules.time(), spec);
      allLabels = layout.periods();
      index = layout.index();
      unitTable = layout.units();
    } else {
      int periods = Objects.requireNonNullElse(rules.periods(), 1);
      if (table.rowCount() % periods != 0) {
        throw InputFault.UNEQUAL_PERIODS.error(
            table.source(), Words.count(table.rowCount(), "row"), Words.count(periods, "period"));
      }
      allLabels = IntStream.rangeClosed(1, periods).mapToObj(Integer::toString).toList();
      index = null;
      unitTable =
          rules.periods() == null
              ? table
              : new ColumnTable(
                  table.source(),
                  table.rowCount() / periods,
                  List.of(),
                  Map.of(),
                  table.lines(),
                  null,
                  table.remarks());
    }
    kept = UsablePeriods.of(spec, table.source(), allLabels, this::isEmpty, notes);
  }

  @Override
  public List<String> labels() {
    return Arrays.stream(kept).mapToObj(allLabels::get).toList();
  }

  @Override
  public List<String> allLabels() {
    return allLabels;
  }

  @Override
  public ColumnTable unitTable() {
    return unitTable;
  }

  /** Or -1. */
  private int row(int period, int unit) {
    int cell = period * unitTable.rowCount() + unit;
    return index == null ? cell : index[cell];
  }

  private int earlier(int row, int periods) {
    int[] rows = index;
    int back = periods * unitTable.rowCount();
    return rows == null ? row - back : rows[cellOfRow.get(() -> cells(rows))[row] - back];
  }

  private int[] cells(int[] rows) {
    int[] cells = new int[table.rowCount()];
    IntStream.range(0, rows.length)
        .filter(cell -> rows[cell] >= 0)
        .forEach(cell -> cells[rows[cell]] = cell);
    return cells;
  }

  private double largestOf(String column) {
    return Objects.requireNonNull(largest.get(column));
  }

  private boolean isEmpty(String name, int period) {
    Column column = table.column(name);
    return IntStream.range(0, unitTable.rowCount())
        .map(unit -> row(period, unit))
        .allMatch(row -> row < 0 || column.isMissing(row));
  }

  @Override
  public Gaps gaps(Optional<String> idColumn) {
    Gaps gaps = new Gaps(unitTable.rowCount());
    if (!isBalanced() && spec.sample().ofRows() == MissingValues.REFUSE) {
      refuseAbsentRows(idColumn);
    }
    if (spec.sample().ofRows() != MissingValues.SKIP) {
      forGaps(idColumn, (period, unit, lag, what) -> gaps.add(unit, what));
    }
    return gaps;
  }

  @Override
  public Optional<Attendance> attendance(Optional<String> idColumn, Notes notes) {
    int units = unitTable.rowCount();
    List<BitSet> existing = Stream.generate(() -> Presence.all(units)).limit(kept.length).toList();
    List<BitSet> usable = Stream.generate(() -> Presence.all(units)).limit(kept.length).toList();
    if (spec.sample().ofRows() == MissingValues.SKIP) {
      forGaps(
          idColumn,
          (period, unit, lag, what) -> {
            usable.get(period).clear(unit);
            if (lag == 0) {
              existing.get(period).clear(unit);
            }
          });
    }
    return Attendance.ifAnyAbsent(existing, usable, unitTable, idColumn, notes);
  }

  private boolean isBalanced() {
    return (long) unitTable.rowCount() * allLabels.size() == table.rowCount();
  }

  /** Takes what a unit lacks for a kept period, in that period or so many before. */
  private interface GapVisitor {
    void visit(int period, int unit, int lag, String what);
  }

  private void forGaps(Optional<String> idColumn, GapVisitor visitor) {
    List<Reference> suspect =
        spec.references().stream().filter(read -> Double.isNaN(largestOf(read.column()))).toList();
    List<List<Column>> columns =
        suspect.stream().map(read -> List.of(table.column(read.column()))).toList();
    int[] lags =
        IntStream.concat(
                IntStream.of(0), spec.form().references().stream().mapToInt(Reference::lag))
            .distinct()
            .toArray();
    Rows named = new Rows(table, idColumn, new int[0]);
    for (int t = 0; t < kept.length && !(isBalanced() && suspect.isEmpty()); t++) {
      for (int unit = 0; unit < unitTable.rowCount(); unit++) {
        for (int lag : lags) {
          if (row(kept[t] - lag, unit) < 0) {
            visitor.visit(t, unit, lag, Gaps.ROW);
          }
        }
        for (int j = 0; j < suspect.size(); j++) {
          Reference read = suspect.get(j);
          int row = row(kept[t] - read.lag(), unit);
          if (row >= 0 && named.lacksValue(row, columns.get(j), spec.sample().ofValues())) {
            visitor.visit(t, unit, read.lag(), read.column());
          }
        }
      }
    }
  }

  private void refuseAbsentRows(Optional<String> idColumn) {
    IntFunction<IntStream> absent =
        unit -> IntStream.range(0, allLabels.size()).filter(period -> row(period, unit) < 0);
    int[] rows =
        IntStream.range(0, unitTable.rowCount())
            .map(unit -> allLabels.size() - (int) absent.apply(unit).count())
            .toArray();
    LongTable.requireBalanced(
        unitTable,
        idColumn,
        rows,
        allLabels.size(),
        unit ->
            spec.sample().time()
                + " "
                + allLabels.get(absent.apply(unit).findFirst().orElseThrow()));
  }

  @Override
  public RowSource of(Rows units, Workers workers) {
    List<String> read =
        Stream.of(
                spec.columns().stream(),
                units.idColumn().stream(),
                Stream.ofNullable(spec.sample().time()))
            .flatMap(names -> names)
            .distinct()
            .toList();
    return new OnUnits(units, new LentColumns(table, read, workers));
  }

  private final class OnUnits implements RowSource {
    private final Rows units;
    private final LentColumns lent;

    OnUnits(Rows units, LentColumns lent) {
      this.units = units;
      this.lent = lent;
    }

    private Rows period(int period) {
      if (index == null && kept[period] == 0) {
        return new Rows(table, units.idColumn(), units.indices());
      }
      int[] rows = units.indices().clone();

      for (int place = 0; place < rows.length; place++) {
        rows[place] = row(kept[period], rows[place]);
      }
      return new Rows(table, units.idColumn(), rows);
    }

    private Rows all() {
      return Rows.union(IntStream.range(0, kept.length).mapToObj(this::period).toList());
    }

    @Override
    public Optional<UsedTable> whole() {
      Lazy<Rows> all = new Lazy<>();
      return Optional.of(
          new UsedTable(
              lent.checked(),
              TableRows.this::largestOf,
              () -> all.get(this::all),
              TableRows.this::earlier));
    }

    /** Only plain columns are read where they lie. All other terms were stored by the fit. */
    @Override
    public void requireUnchanged() {
      spec.form().formulas().stream()
          .flatMap(Formula::allTerms)
          .filter(term -> term.variables().size() == 1 && !term.variables().get(0).categorical())
          .flatMap(term -> term.variables().get(0).bareColumn().stream())
          .distinct()
          .forEach(lent::requireUnchanged);
    }

    @Override
    public boolean mayHoldWords(String column) {
      return Double.isNaN(largestOf(column));
    }

    @Override
    public int[] blockStarts() {
      return LocalPeriods.blocksFor(units.size(), kept.length);
    }

    @Override
    public <T> List<T> forBlocks(Job<T> job, Workers workers) {
      return workers.map(
          blockStarts().length - 1, (block, team) -> job.run(block, this::period, team));
    }
  }
}
