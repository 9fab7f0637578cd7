package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.specification.SampleRules;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Spellings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Groups a sample's fitted rows by its columns, once for each. */
public final class Groupings {
  /** More labels than this are codes, not names that someone typed. */
  private static final int MOST_COMPARED = 20_000;

  private final SampleRules rules;
  private final RowSource source;
  private final List<PeriodUnits> periods;

  /** How many first periods only supply the past. */
  private final int skipped;

  private final Map<String, Clusters> known = new HashMap<>();

  /** One period's groups, numbered as they appear. */
  private record Local(int[] codes, List<String> labels) implements Serializable {}

  Groupings(Specification spec, RowSource source, List<PeriodUnits> all) {
    rules = spec.sample();
    this.source = source;
    skipped = spec.form().dynamic() ? 1 : 0;
    periods = List.copyOf(all.subList(skipped, all.size()));
  }

  public Clusters ofUnits() {
    return Clusters.ofUnits(periods);
  }

  public Clusters ofPeriods() {
    return Clusters.ofPeriods(periods);
  }

  public synchronized Clusters by(String column, Notes notes, Workers workers) {
    return known.computeIfAbsent(
        column,
        any ->
            column.equals(rules.id())
                ? ofUnits()
                : column.equals(rules.time()) ? ofPeriods() : read(column, notes, workers));
  }

  private Clusters read(String column, Notes notes, Workers workers) {
    int[] starts = source.blockStarts();
    int first = skipped;
    List<PeriodUnits> units = periods;
    RowSource.Job<List<Local>> job =
        (block, all, team) -> {
          List<Local> own = new ArrayList<>();
          Column last = null;
          for (int t = Math.max(first, starts[block]); t < starts[block + 1]; t++) {
            team.stopIfCancelled();
            Rows rows = all.apply(t);
            Column cells =
                rows.table().column(column).select(units.get(t - first).ofFitted(rows.indices()));
            Local before = own.isEmpty() ? null : own.get(own.size() - 1);
            own.add(
                before != null && last != null && cells.hasCellsOf(last)
                    ? before
                    : local(cells, before));
            last = cells;
          }
          return own;
        };
    Map<String, Integer> numbers = new LinkedHashMap<>();
    Clusters clusters =
        joined(source.forBlocks(job, workers).stream().flatMap(List::stream).toList(), numbers);
    if (numbers.size() <= MOST_COMPARED) {
      Spellings.warnOfAlike(
          column,
          numbers.keySet().stream()
              .filter(label -> label.codePoints().anyMatch(Character::isLetter))
              .toList(),
          label -> label,
          Spellings::essence,
          notes);
    }
    return clusters;
  }

  private static Local local(Column cells, @Nullable Local before) {
    int[] codes = new int[cells.size()];
    List<String> labels =
        Arrays.stream(cells.labels().distinct(codes)).mapToObj(cells::label).toList();
    boolean alike = before != null && Arrays.equals(before.codes, codes);
    return before == null || !alike
        ? new Local(codes, labels)
        : before.labels.equals(labels) ? before : new Local(before.codes, labels);
  }

  /** It numbers the labels as it meets them. */
  private Clusters joined(List<Local> locals, Map<String, Integer> numbers) {
    IdentityHashMap<Local, int[]> renumbering = new IdentityHashMap<>();
    for (Local period : locals) {
      renumbering.computeIfAbsent(
          period,
          any ->
              period.labels.stream()
                  .mapToInt(label -> numbers.computeIfAbsent(label, other -> numbers.size()))
                  .toArray());
    }
    if (numbers.size() == locals.stream().mapToLong(period -> period.labels.size()).sum()) {
      return Clusters.of(locals.stream().map(Local::codes).toList(), true, periods);
    }
    List<int[]> codes = new ArrayList<>();
    for (int t = 0; t < locals.size(); t++) {
      Local period = locals.get(t);
      int[] own =
          t > 0 && period.equals(locals.get(t - 1))
              ? codes.get(t - 1)
              : Permutations.compose(Objects.requireNonNull(renumbering.get(period)), period.codes);
      codes.add(t > 0 && Arrays.equals(own, codes.get(t - 1)) ? codes.get(t - 1) : own);
    }
    return Clusters.of(codes, false, periods);
  }
}
