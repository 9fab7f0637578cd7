package dev.spillover.internal.sample;

import dev.spillover.SpilloverException;
import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.RowMatch;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Phrase;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.weights.WeightsAssembly;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table's rows matched with one set of weights, on ids and never on order.
 *
 * @param idColumn the column matched on; empty for row numbers
 * @param unitOfRow -1 for an island that the weights count but do not name
 */
public record Join(
    SpatialWeights weights, Optional<String> idColumn, Labels rowIds, int[] unitOfRow) {
  /** The same weights on the table's rows, in their order and with their ids. */
  public static SpatialWeights inTableOrder(
      ColumnTable table, SpatialWeights weights, IdSearch search) {
    Notes notes = new Notes();
    weights.messages().forEach(notes::warn);
    Join join = of(table, weights, weights.units(), search, MissingValues.REFUSE, notes);
    Placed placed = join.place(Permutations.identity(table.rowCount()));
    return WeightsAssembly.assemble(
        new Units(weights.units().source(), new LabelIndex(join.rowIds), join.idColumn, 0),
        placed
            .network
            .operator()
            .matrix()
            .renumbered(Permutations.invert(placed.innerRows), table.rowCount()),
        notes.warnings());
  }

  static Join of(
      ColumnTable table,
      SpatialWeights weights,
      Units first,
      IdSearch search,
      MissingValues missing,
      Notes notes) {
    Optional<String> idColumn = search.column(table, weights.units(), notes);
    Labels rowIds =
        idColumn
            .map(name -> table.column(name).labels())
            .orElseGet(() -> search.withoutColumn(table, weights.units(), first));
    Join join = new Join(weights, idColumn, rowIds, new int[table.rowCount()]);
    join.match(table, missing, search.match() == RowMatch.WEIGHTS_ORDER);
    return join;
  }

  private void match(ColumnTable table, MissingValues missing, boolean inWeightsOrder) {
    Units units = weights.units();
    int[] rowOfUnit = new int[units.size()];
    Arrays.fill(rowOfUnit, -1);
    int unmatched = 0;
    for (int row = 0; row < unitOfRow.length; row++) {
      int unit = units.index().find(rowIds, row);
      unitOfRow[row] = unit;
      if (unit < 0) {
        unmatched++;
      } else if (rowOfUnit[unit] < 0) {
        rowOfUnit[unit] = row;
      } else {
        throw repeated(table, rowOfUnit[unit], row);
      }
    }
    if (unmatched > 0) {
      checkUnmatchedRows(table, unmatched, inWeightsOrder);
    }
    int withoutRow =
        units.size() + (units.isOpen() ? unmatched : units.unlisted()) - unitOfRow.length;
    if (withoutRow > 0 && (missing == MissingValues.REFUSE || idColumn.isEmpty())) {
      throw refusalOfUnitsWithoutRows(table, withoutRow);
    }
  }

  private SpilloverException repeated(ColumnTable table, int first, int second) {
    return InputFault.REPEATED_ID.error(
        table.source(),
        rowIds.text(second),
        table.line(first),
        table.line(second),
        idColumn.orElse("the ids"));
  }

  private void checkUnmatchedRows(ColumnTable table, int count, boolean inWeightsOrder) {
    Units units = weights.units();
    int[] rows = IntStream.range(0, unitOfRow.length).filter(row -> unitOfRow[row] < 0).toArray();
    for (int row : rows) {
      if (rowIds.text(row).isEmpty()) {
        throw InputFault.EMPTY_ID.error(table.place(row), idColumn.orElse(""));
      }
    }
    // Where no count bounds the islands, mostly unmatched rows are a wrong id column.
    if (count
        > (units.isOpen()
            ? unitOfRow.length - Math.min(units.size(), (unitOfRow.length + 1) / 2)
            : units.unlisted())) {
      String theirs = units.source() + ", whose ids are " + Words.list(units.size(), units::id);
      if (inWeightsOrder) {
        throw MatchMessage.OTHER_UNITS.error(Words.grouped(count), theirs);
      }
      if (idColumn.isEmpty()) {
        throw InputFault.POSITIONS_DO_NOT_MATCH.error(
            Words.count(unitOfRow.length, "row"), table.source(), theirs);
      }
      throw InputFault.UNKNOWN_ID.error(
          table.place(rows[0]),
          rowIds.text(rows[0]),
          theirs,
          Words.count(count, "row"),
          idColumn.get());
    }
    LabelIndex islands = new LabelIndex(rowIds.select(rows));
    if (islands.firstRepeat() >= 0) {
      int second = rows[islands.firstRepeat()];
      throw repeated(table, rows[islands.find(rowIds.keys()[second])], second);
    }
  }

  /** Their ids, as far as the weights name them. */
  String unitsWithoutRows() {
    int[] named = withoutRows();
    return named.length == 0
        ? "islands that the weights do not name"
        : Words.list(named.length, i -> weights.units().id(named[i]));
  }

  private int[] withoutRows() {
    boolean[] lacksRow = new boolean[weights.size()];
    Arrays.fill(lacksRow, true);
    Arrays.stream(unitOfRow).filter(unit -> unit >= 0).forEach(unit -> lacksRow[unit] = false);
    return Rows.indicesOf(lacksRow);
  }

  /** The same joins, as if each unit that any of the weights name had a row after the table's. */
  static List<Join> withAllUnits(List<Join> joins) {
    List<String> more =
        joins.stream()
            .filter(join -> join.unitCount() > join.unitOfRow.length)
            .flatMap(join -> Arrays.stream(join.withoutRows()).mapToObj(join.weights.units()::id))
            .distinct()
            .toList();
    return more.isEmpty()
        ? joins
        : joins.stream()
            .map(
                join ->
                    on(
                        join.weights,
                        join.idColumn,
                        Labels.of(
                            Stream.concat(join.rowIds.texts().stream(), more.stream()).toList())))
            .toList();
  }

  /** For ids that have been checked. */
  static Join on(SpatialWeights weights, Optional<String> idColumn, Labels rowIds) {
    int[] units = new int[rowIds.size()];
    Arrays.setAll(units, row -> weights.units().index().find(rowIds, row));
    return new Join(weights, idColumn, rowIds, units);
  }

  private SpilloverException refusalOfUnitsWithoutRows(ColumnTable table, int count) {
    return InputFault.UNITS_WITHOUT_ROWS.error(
        table.source(),
        Words.count(count, "unit"),
        weights.units().source(),
        ": " + unitsWithoutRows(),
        new Phrase(
            idColumn.isEmpty()
                ? "rows cannot be matched without ids, so name the id column with {ID}"
                : "add the rows, take them as absent with {MISSING skip}, or leave those units out with {MISSING drop}"));
  }

  /** The units of the weights, with their islands that only the table names. */
  int unitCount() {
    Units units = weights.units();
    return units.size()
        + (units.isOpen()
            ? (int) Arrays.stream(unitOfRow).filter(unit -> unit < 0).count()
            : units.unlisted());
  }

  /**
   * Stops keeping the rows that have no kept neighbour, and so on. Returns whether it found any.
   */
  boolean dropIslands(boolean[] keep) {
    Network network = weights.network();
    Csr w = network.operator().matrix();
    int[] rowOf = network.rowOf();
    int[] tableRow = new int[w.size()];
    Arrays.fill(tableRow, -1);
    boolean found = false;
    for (int row = 0; row < keep.length; row++) {
      if (keep[row] && unitOfRow[row] >= 0) {
        tableRow[rowOf[unitOfRow[row]]] = row;
      } else if (keep[row]) {
        keep[row] = false;
        found = true;
      }
    }
    int[] neighbours = new int[w.size()];
    Deque<Integer> gone = new ArrayDeque<>();
    for (int i = 0; i < w.size(); i++) {
      neighbours[i] = w.end(i) - w.start(i);
      if (tableRow[i] < 0 || neighbours[i] == 0) {
        gone.add(i);
      }
    }
    Csr incoming = network.operator().transpose();
    while (!gone.isEmpty()) {
      int i = gone.remove();
      if (tableRow[i] >= 0) {
        keep[tableRow[i]] = false;
        found = true;
      }
      for (int link = incoming.start(i); link < incoming.end(i); link++) {
        int source = incoming.columns()[link];
        if (--neighbours[source] == 0 && tableRow[source] >= 0) {
          gone.add(source);
        }
      }
    }
    return found;
  }

  /**
   * A network on exactly these table rows.
   *
   * @param innerRows beside each of the rows, its inner row in the network
   */
  record Placed(Network network, int[] innerRows) {}

  Placed place(int[] rows) {
    int[] units = Permutations.compose(unitOfRow, rows);
    Network whole = weights.network();
    if (units.length == whole.size()
        && (weights.units().unlisted() == 0 || Arrays.stream(units).allMatch(unit -> unit >= 0))) {
      return new Placed(whole, Permutations.compose(whole.rowOf(), units));
    }
    Network part =
        whole
            .among(units)
            .orElseThrow(
                () ->
                    InputFault.NO_LINKS_LEFT.error(
                        weights.units().source(), Words.count(rows.length, "unit")));
    return new Placed(part, part.rowOf());
  }
}
