package dev.spillover.internal.sample;

import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.PeriodSource;
import dev.spillover.internal.data.Remarks;
import dev.spillover.internal.data.StreamedTable;
import dev.spillover.internal.data.TableCollector;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Notes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Periods that come one at a time. A first pass finds their units. */
final class StreamedRows implements RowLayout {
  private final Specification spec;
  private final PeriodSource source;
  private final PeriodColumns columns;
  private final UnitSurvey survey;

  /** The periods as messages name them. A program's function counts its own from 0. */
  private final List<String> spoken;

  private final Workers workers;

  StreamedRows(Specification spec, StreamedTable table, Optional<String> id, Workers workers) {
    this.spec = spec;
    this.workers = workers;
    if (spec.sample().periods() != null || table.needsTime() != (spec.sample().time() != null)) {
      if (table.needsTime()) {
        throw InputFault.NEEDS_PERIOD_COLUMN.error();
      }
      throw InputFault.HAS_OWN_PERIODS.error();
    }
    if (spec.form().readsPast()) {
      throw table.refusalWithAdvice("lag() or diff()");
    }
    columns = new PeriodColumns(id.orElse(null), List.copyOf(spec.columns()));
    source =
        table
            .opener()
            .open(
                Stream.concat(id.stream(), columns.used().stream())
                    .collect(Collectors.toCollection(LinkedHashSet::new)),
                Optional.ofNullable(spec.sample().time()),
                spec.form().dynamic());
    spec.execution().progress().accept("checking the periods");
    spoken =
        table.needsTime() ? source.labels() : Labels.counting(0, source.labels().size()).texts();
    survey = UnitSurvey.of(source, spoken, columns, spec, workers);
  }

  private String firstAbsent(String unit) {
    PeriodColumns read = columns;
    int[] starts = source.blockStarts();
    int period =
        source
            .forBlocks(
                (block, periods, team) ->
                    IntStream.range(starts[block], starts[block + 1])
                        .filter(
                            t ->
                                new LabelIndex(read.ids(periods.apply(t)))
                                        .find(Labels.of(List.of(unit)), 0)
                                    < 0)
                        .findFirst()
                        .orElse(Integer.MAX_VALUE),
                workers)
            .stream()
            .min(Integer::compare)
            .orElseThrow();
    return Objects.requireNonNullElse(spec.sample().time(), "period")
        + " "
        + (period < labels().size() ? spoken.get(period) : "that changed between passes");
  }

  @Override
  public List<String> labels() {
    return source.labels();
  }

  @Override
  public ColumnTable unitTable() {
    TableCollector table = new TableCollector(source.name(), any -> true);
    List<String> ids = List.copyOf(survey.units.keySet());
    Optional.ofNullable(columns.id())
        .flatMap(table::column)
        .ifPresent(
            cells ->
                IntStream.range(0, ids.size()).forEach(unit -> cells.word(unit, ids.get(unit))));
    return table
        .finish(ids.size(), survey.units.values().stream().mapToInt(seen -> seen[0]).toArray())
        .withRemarks(survey.fromArrays ? Remarks.OF_ARRAYS : Remarks.NONE);
  }

  @Override
  public Gaps gaps(Optional<String> idColumn) {
    List<String> ids = List.copyOf(survey.units.keySet());
    List<int[]> seen = List.copyOf(survey.units.values());
    if (spec.sample().ofRows() == MissingValues.REFUSE) {
      LongTable.requireBalanced(
          unitTable(),
          Optional.ofNullable(columns.id()),
          seen.stream().mapToInt(each -> each[1]).toArray(),
          labels().size(),
          unit -> firstAbsent(ids.get(unit)));
    }
    Gaps gaps = new Gaps(ids.size());
    for (int unit = 0; unit < ids.size() && spec.sample().ofRows() == MissingValues.DROP; unit++) {
      int lacking = seen.get(unit)[2];
      if (seen.get(unit)[1] < labels().size()) {
        gaps.add(unit, lacking < 0 ? Gaps.ROW : columns.used().get(lacking));
      }
    }
    return gaps;
  }

  @Override
  public Optional<Attendance> attendance(Optional<String> idColumn, Notes notes) {
    int units = survey.units.size();
    return spec.sample().ofRows() == MissingValues.SKIP
            && survey.complete.stream().anyMatch(period -> period.cardinality() < units)
        ? Attendance.ifAnyAbsent(survey.complete, survey.complete, unitTable(), idColumn, notes)
        : Optional.empty();
  }

  @Override
  public RowSource of(Rows units, Workers workers) {
    Labels kept = Labels.of(List.copyOf(survey.units.keySet())).select(units.indices());
    return new OnUnits(
        source, new Finder(columns, kept, survey.checksums, List.copyOf(spoken)), survey.wordy);
  }

  /** Finds the kept units in a period, wherever that period is. */
  private record Finder(PeriodColumns columns, Labels kept, long[] checksums, List<String> labels)
      implements Serializable {
    Rows rows(ColumnTable period, int index) {
      if (columns.checksum(period) != checksums[index]) {
        throw InputFault.CHANGED_BETWEEN_PASSES.error(period.source(), labels.get(index));
      }
      LabelIndex rowOf = new LabelIndex(columns.ids(period));
      int[] rows = new int[kept.size()];
      Arrays.setAll(rows, place -> rowOf.find(kept, place));
      return new Rows(period, Optional.ofNullable(columns.id()), rows);
    }
  }

  private record OnUnits(PeriodSource source, Finder finder, Set<String> wordy)
      implements RowSource {
    @Override
    public int[] blockStarts() {
      return source.blockStarts();
    }

    @Override
    public <T> List<T> forBlocks(Job<T> job, Workers workers) {
      Finder own = finder;
      return source.forBlocks(
          (block, periods, team) ->
              job.run(block, index -> own.rows(periods.apply(index), index), team),
          workers);
    }

    @Override
    public Optional<UsedTable> whole() {
      return Optional.empty();
    }

    @Override
    public boolean mayHoldWords(String column) {
      return wordy.contains(column);
    }
  }
}
