package dev.spillover.internal.sample;

import dev.spillover.ModelType;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.specification.Islands;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.RowMatch;
import dev.spillover.internal.specification.SampleRules;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.SampleMessage;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The units of a fit, joined to the weights. Their <em>places</em> follow the table, so that it is
 * read in order. The units themselves are numbered in the inner order of the first weights.
 *
 * @param rows the row of the units' table at each place, but for the last ones if only the weights
 *     name their units
 * @param unitAt the unit at each place
 * @param lags one for each of the weights, with the error weights last if they are given apart
 * @param givenIds by row, the ids that the caller gave them in place of a column
 * @param ids by place, if any weights change
 */
public record JoinedUnits(
    Rows rows,
    int[] unitAt,
    List<LagOperator> lags,
    Optional<Labels> givenIds,
    Optional<Labels> ids) {
  /** {@code gaps} tells for each row, given the id column, what its unit lacks. */
  public static JoinedUnits of(
      Specification spec,
      ColumnTable table,
      Function<Optional<String>, Gaps> gaps,
      List<SpatialWeights> weights,
      Notes notes) {
    SampleRules rules = spec.sample();
    List<Join> matched = new ArrayList<>();
    for (SpatialWeights each : weights) {
      each.messages().forEach(notes::warn);
      matched.add(
          Join.of(table, each, weights.get(0).units(), IdSearch.of(spec), rules.ofRows(), notes));
    }
    List<Join> joins = rules.ofRows() == MissingValues.SKIP ? Join.withAllUnits(matched) : matched;
    Optional<String> idColumn =
        joins.isEmpty() ? Optional.ofNullable(rules.id()) : joins.get(0).idColumn();
    idColumn.ifPresent(table::column);
    int[] rows =
        keptRows(
            spec,
            gaps.apply(idColumn),
            row ->
                row >= table.rowCount()
                    ? joins.get(0).rowIds().text(row)
                    : idColumn.isPresent() ? label(table, idColumn, row) : table.number(row),
            joins,
            notes);
    List<Join.Placed> placed = joins.stream().map(join -> join.place(rows)).toList();
    int[] unitAt = joins.isEmpty() ? Permutations.identity(rows.length) : placed.get(0).innerRows();
    List<LagOperator> lags = new ArrayList<>();
    for (int i = 0; i < joins.size(); i++) {
      int[] innerRows =
          i == 0
              ? null
              : Permutations.compose(placed.get(i).innerRows(), Permutations.invert(unitAt));
      lags.add(
          new LagOperator(weights.get(i).units().source(), placed.get(i).network(), innerRows));
      if (rules.islands() == null && !weights.get(i).changes()) {
        warnOfIslands(joins.get(i), lags.get(i), rows, unitAt, notes);
      }
    }
    Optional<Labels> givenIds =
        joins.stream()
            .findFirst()
            .filter(any -> rules.match() != null && rules.match() != RowMatch.ROW_NUMBER)
            .map(Join::rowIds);
    int[] inTable =
        rows[rows.length - 1] < table.rowCount()
            ? rows
            : Arrays.stream(rows).filter(row -> row < table.rowCount()).toArray();
    return new JoinedUnits(
        new Rows(table, idColumn, inTable),
        unitAt,
        List.copyOf(lags),
        givenIds,
        weights.stream().anyMatch(SpatialWeights::changes)
            ? Optional.of(joins.get(0).rowIds().select(rows))
            : Optional.empty());
  }

  public int size() {
    return unitAt.length;
  }

  public Optional<String> idColumn() {
    return rows.idColumn();
  }

  /** The units of these rows of their table; without any, of all rows. */
  BitSet among(Optional<BitSet> chosen) {
    BitSet units = new BitSet(size());
    BitSet given = chosen.orElse(null);
    for (int place = 0; place < rows.size(); place++) {
      if (given == null || given.get(rows.indices()[place])) {
        units.set(unitAt[place]);
      }
    }
    return units;
  }

  /** With -1 for a unit that the table lacks. */
  public int[] rowOfUnit() {
    int[] found = new int[size()];
    Arrays.fill(found, -1);
    for (int place = 0; place < rows.size(); place++) {
      found[unitAt[place]] = rows.indices()[place];
    }
    return found;
  }

  /**
   * A value for each unit under its id, or else the number of its row from 1, in the table's order.
   * NaN is left out.
   */
  public Map<String, Double> byId(double[] values) {

    Map<String, Double> labelled = new LinkedHashMap<>();
    for (int place = 0; place < rows.size(); place++) {
      int row = rows.indices()[place];
      if (Double.isNaN(values[unitAt[place]])) {
        continue;
      }
      labelled.put(
          givenIds.map(ids -> ids.text(row)).orElseGet(() -> label(rows.table(), idColumn(), row)),
          values[unitAt[place]]);
    }
    return Collections.unmodifiableMap(labelled);
  }

  private static String label(ColumnTable table, Optional<String> idColumn, int row) {
    return idColumn
        .map(id -> table.column(id).label(row))
        .orElseGet(() -> Integer.toString(row + 1));
  }

  private static int[] keptRows(
      Specification spec, Gaps gaps, IntFunction<String> id, List<Join> joins, Notes notes) {
    SampleRules rules = spec.sample();
    boolean[] keep = gaps.complete(joins.isEmpty() ? 0 : joins.get(0).unitOfRow().length);
    int[] complete = Rows.indicesOf(keep);
    int units = joins.stream().mapToInt(Join::unitCount).max().orElse(keep.length);
    if (complete.length < units && rules.ofRows() == MissingValues.DROP) {
      List<String> reasons = new ArrayList<>(gaps.describe(id));
      joins.stream()
          .filter(join -> join.unitCount() > keep.length)
          .map(join -> "there is no row for " + join.unitsWithoutRows())
          .distinct()
          .forEach(reasons::add);
      notes.warn(
          Warning.INCOMPLETE_UNITS_LEFT_OUT.of(
              Words.count(units - complete.length, "unit"), String.join("; ", reasons)));
      if (spec.form().type() != ModelType.OLS) {
        notes.warn(SampleMessage.DROPPED_UNITS_MAY_ACT.of());
      }
    }
    if (complete.length == 0) {
      throw InputFault.NO_UNIT_LEFT.error(String.join("; ", gaps.describe(id)));
    }
    if (rules.islands() != Islands.DROP) {
      return complete;
    }
    for (boolean found = true; found; ) {
      found = false;
      for (Join join : joins) {
        found |= join.dropIslands(keep);
      }
    }
    int[] islands = Arrays.stream(complete).filter(row -> !keep[row]).toArray();
    if (islands.length > 0) {
      notes.warn(
          Warning.ISLANDS_LEFT_OUT.of(
              Words.count(islands.length, "unit"),
              Words.list(islands.length, i -> id.apply(islands[i]))));
    }
    return Rows.indicesOf(keep);
  }

  private static void warnOfIslands(
      Join join, LagOperator w, int[] rows, int[] unitAt, Notes notes) {
    if (w.facts().rowSums().emptyRows() > 0) {
      int[] islands =
          IntStream.range(0, rows.length)
              .filter(place -> w.neighbours(unitAt[place]) == 0)
              .toArray();
      notes.warn(
          Warning.ISLANDS.of(
              join.weights().units().source(),
              Words.count(islands.length, "unit"),
              Words.list(islands.length, i -> join.rowIds().text(rows[islands[i]]))));
    }
  }
}
