package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.PeriodSource;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The first pass over a streamed panel: which units a block of periods has, and which are complete.
 */
final class UnitSurvey implements Serializable {
  /**
   * By id, as they first appear: its line there, the number of its complete periods, and the place
   * among the used columns of one that it lacks, or -1. Once the blocks are merged, its own place
   * follows.
   */
  final Map<String, int[]> units = new LinkedHashMap<>();

  /** The columns in which a word was seen. */
  final Set<String> wordy = new TreeSet<>();

  /** By period, the places among the units of those that have a row with all its values. */
  final List<BitSet> complete = new ArrayList<>();

  long[] checksums;

  /** Whether the periods are a program's arrays. */
  boolean fromArrays;

  private UnitSurvey(int periods) {
    checksums = new long[periods];
  }

  static UnitSurvey of(
      PeriodSource source,
      List<String> labels,
      PeriodColumns columns,
      Specification spec,
      Workers workers) {
    Visit visit =
        new Visit(
            columns,
            source.blockStarts(),
            labels,
            Objects.requireNonNullElse(spec.sample().time(), "period"),
            spec.sample().ofValues());
    UnitSurvey whole = new UnitSurvey(0);
    for (UnitSurvey block : source.forBlocks(visit, workers)) {
      block.units.forEach(
          (id, seen) ->
              whole.units.merge(
                  id,
                  new int[] {seen[0], seen[1], seen[2], whole.units.size()},
                  (first, later) ->
                      new int[] {
                        first[0], first[1] + later[1], first[2] < 0 ? later[2] : first[2], first[3]
                      }));
      whole.addPeriodsOf(block);
      whole.wordy.addAll(block.wordy);
      whole.fromArrays |= block.fromArrays;
      whole.checksums =
          LongStream.concat(Arrays.stream(whole.checksums), Arrays.stream(block.checksums))
              .toArray();
    }
    return whole;
  }

  /** A block numbers the units as it meets them, which is mostly as the whole does. */
  private void addPeriodsOf(UnitSurvey block) {
    int[] places =
        block.units.keySet().stream()
            .mapToInt(id -> Objects.requireNonNull(units.get(id))[3])
            .toArray();
    boolean alike = Arrays.equals(places, Permutations.identity(places.length));
    for (BitSet period : block.complete) {
      BitSet moved = alike ? period : new BitSet();
      if (!alike) {
        period.stream().forEach(unit -> moved.set(places[unit]));
      }
      complete.add(
          !complete.isEmpty() && complete.get(complete.size() - 1).equals(moved)
              ? complete.get(complete.size() - 1)
              : moved);
    }
  }

  private record Visit(
      PeriodColumns columns, int[] starts, List<String> labels, String time, MissingValues policy)
      implements PeriodSource.Job<UnitSurvey> {
    @Override
    public UnitSurvey run(int block, IntFunction<ColumnTable> periods, Workers workers) {
      UnitSurvey survey = new UnitSurvey(starts[block + 1] - starts[block]);
      LabelIndex index = new LabelIndex(Labels.of(List.of()));
      List<int[]> seen = List.of();
      for (int t = starts[block]; t < starts[block + 1]; t++) {
        workers.stopIfCancelled();
        ColumnTable period = periods.apply(t);
        Labels ids = columns.ids(period);
        survey.fromArrays |= period.remarks().fromArrays();
        for (int row = 0; row < ids.size(); row++) {
          if (index.find(ids, row) < 0) {
            if (columns.id() != null) {
              LongTable.requireId(period, columns.id(), row);
            }
            survey.units.putIfAbsent(ids.text(row), new int[] {period.lineCode(row), 0, -1});
          }
        }
        if (survey.units.size() > seen.size()) {
          if (survey.units.size() > 1000 + 100L * ids.size()) {
            throw LongTable.unbalanced(
                period.source(),
                survey.units.size(),
                labels.size(),
                Words.count(ids.size(), "row") + " in " + time + " " + labels.get(t));
          }
          index = new LabelIndex(Labels.of(List.copyOf(survey.units.keySet())));
          seen = List.copyOf(survey.units.values());
        }
        survey.complete.add(count(period, labels.get(t), ids, index, seen, survey.wordy));
        survey.checksums[t - starts[block]] = columns.checksum(period);
      }
      return survey;
    }

    private int firstLacking(ColumnTable period, int row) {
      return IntStream.range(0, columns.used().size())
          .filter(j -> period.column(columns.used().get(j)).isMissing(row))
          .findFirst()
          .orElseThrow();
    }

    /** Returns the units that are complete. */
    private BitSet count(
        ColumnTable period,
        String label,
        Labels ids,
        LabelIndex index,
        List<int[]> seen,
        Set<String> wordy) {
      List<Column> suspect =
          columns.used().stream()
              .map(period::column)
              .filter(column -> Double.isNaN(Vectors.largest(column.numbers())))
              .toList();
      suspect.stream()
          .filter(column -> IntStream.range(0, ids.size()).anyMatch(column::isWord))
          .map(Column::name)
          .forEach(wordy::add);
      Optional<String> id = Optional.ofNullable(columns.id());
      Rows named = new Rows(period, id, new int[0]);
      int[] rowOfUnit = new int[seen.size()];
      BitSet complete = new BitSet(seen.size());
      for (int row = 0; row < ids.size(); row++) {
        int unit = index.find(ids, row);
        if (rowOfUnit[unit] > 0) {
          throw LongTable.repeated(
              period, id.orElseThrow(), time + " " + label, rowOfUnit[unit] - 1, row);
        }
        rowOfUnit[unit] = row + 1;
        if (!named.lacksValue(row, suspect, policy)) {
          seen.get(unit)[1]++;
          complete.set(unit);
        } else if (seen.get(unit)[2] < 0) {
          seen.get(unit)[2] = firstLacking(period, row);
        }
      }
      return complete;
    }
  }
}
