package dev.spillover.internal.design;

import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.parallel.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * The regressors that act as effects, found from their values and not from the formula. Their
 * number grows with the periods or the units, so their errors do not average out.
 *
 * @param ofPeriods each is the same for all units, or a dummy within one period
 * @param ofUnits each is zero for all but a few units
 */
public record Dummies(List<String> ofPeriods, List<String> ofUnits) {
  private static final int FEW_UNITS = 20;

  /** What some periods show of a column. Ordinary columns are ruled out by their first rows. */
  private static final class Seen implements Serializable {
    boolean sameForAll = true;
    boolean dummy = true;
    int periods;
    final Set<Integer> places = new HashSet<>();

    /** The values at some places, which stand for all of a period's. */
    void add(int count, IntToDoubleFunction values, IntUnaryOperator placeOf) {
      boolean active = false;
      for (int i = 0;
          i < count && (sameForAll || (dummy && periods < 2) || places.size() <= FEW_UNITS);
          i++) {
        double value = values.applyAsDouble(i);
        sameForAll &= value == values.applyAsDouble(0);
        dummy &= value == 0 || value == 1;
        active |= value != 0;
        if (value != 0 && places.size() <= FEW_UNITS) {
          places.add(placeOf.applyAsInt(i));
        }
      }
      periods += active ? 1 : 0;
    }

    void add(RowValues values, int[] rows, CodedColumns levels) {
      if (!values.isCoded()) {
        add(rows.length, place -> values.at(rows[place]), place -> place);
        return;
      }
      // One zero stands for all the places that the level lacks.
      SparseColumn level = levels.of(values);
      add(
          Math.min(rows.length, level.entries() + 1),
          i -> i < level.entries() ? level.values()[i] : 0,
          level::row);
    }

    Seen and(Seen later) {
      sameForAll &= later.sameForAll;
      dummy &= later.dummy;
      periods += later.periods;
      places.addAll(later.places);
      return this;
    }
  }

  /** Either list is empty unless it is long for so many periods and units. */
  static Dummies among(List<String> names, Frames frames, int periods, int units, Workers workers) {
    int manyOfPeriods =
        periods < 2 ? Integer.MAX_VALUE : Math.min(periods - 1, Math.max(4, periods / 2));
    int manyOfUnits = Math.max(5, units / 10);
    if (names.size() < Math.min(manyOfPeriods, manyOfUnits)) {
      return new Dummies(List.of(), List.of());
    }
    int[] starts = frames.blockStarts();
    List<List<Seen>> blocks =
        frames.forBlocks(
            (block, source, team) -> {
              List<Seen> seen = Stream.generate(Seen::new).limit(names.size()).toList();
              for (int t = starts[block]; t < starts[block + 1]; t++) {
                Frames.Frame frame = source.apply(t);
                CodedColumns levels = new CodedColumns(frame.rows());
                for (int j = 0; j < seen.size(); j++) {
                  seen.get(j)
                      .add(
                          Objects.requireNonNull(frame.values().get(names.get(j))),
                          frame.rows(),
                          levels);
                }
              }
              return seen;
            },
            workers);
    List<String> ofPeriods = new ArrayList<>();
    List<String> ofUnits = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      int column = j;
      Seen all = blocks.stream().map(block -> block.get(column)).reduce(Seen::and).orElseThrow();
      if (periods > 1 && (all.sameForAll || (all.dummy && all.periods == 1))) {
        ofPeriods.add(names.get(j));
      } else if (all.places.size() <= Math.min(FEW_UNITS, units / 4)) {
        ofUnits.add(names.get(j));
      }
    }
    return new Dummies(
        ofPeriods.size() < manyOfPeriods ? List.of() : ofPeriods,
        ofUnits.size() < manyOfUnits ? List.of() : ofUnits);
  }
}
