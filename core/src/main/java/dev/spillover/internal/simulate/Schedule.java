package dev.spillover.internal.simulate;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Gaps;
import dev.spillover.internal.sample.JoinedUnits;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.ByPeriodMessage;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The model of each period that is drawn, before any row is absent.
 *
 * @param rowOfUnit each unit's place in the first weights
 */
record Schedule(List<PeriodModel> periods, int[] rowOfUnit) {
  static Schedule of(Recipe recipe, List<SpatialWeights> weights, Column ids, Workers workers) {
    Request request = recipe.request(recipe.modelType(), weights.size());
    // All the weights must have the same units.
    request.missing = MissingValues.REFUSE;
    Specification spec = request.specification();
    List<SpatialWeights> all = request.withErrorWeights(weights);
    JoinedUnits joined =
        JoinedUnits.of(
            spec,
            ColumnTable.of("the first weights", List.of(ids)),
            any -> new Gaps(ids.size()),
            all,
            new Notes());
    int[] rowOfUnit = joined.rowOfUnit();
    if (!recipe.hasGone() && all.stream().noneMatch(SpatialWeights::changes)) {
      BitSet everyone = new BitSet();
      everyone.set(0, ids.size());
      return new Schedule(
          Collections.nCopies(
              recipe.drawnPeriods(),
              new PeriodModel(recipe, spec, joined.lags(), everyone).checked(workers)),
          rowOfUnit);
    }
    List<List<SpatialWeights>> byPeriod = all.stream().map(each -> inOrder(each, recipe)).toList();
    int[] unitOfRow = Permutations.invert(rowOfUnit);
    Map<List<Network>, PeriodModel> distinct = new HashMap<>();
    List<PeriodModel> periods = new ArrayList<>();
    for (int t = 0; t < recipe.drawnPeriods(); t++) {
      int period = t;
      List<SpatialWeights> own = byPeriod.stream().map(each -> each.get(period)).toList();
      periods.add(
          distinct.computeIfAbsent(
              own.stream().map(SpatialWeights::network).toList(),
              any -> {
                BitSet named = new BitSet();
                List<LagOperator> lags =
                    own.stream()
                        .map(each -> placed(each, weights.get(0).units(), unitOfRow, named))
                        .toList();
                return new PeriodModel(recipe, spec, lags, named).checked(workers);
              }));
    }
    return new Schedule(List.copyOf(periods), rowOfUnit);
  }

  /** The weights of each period that is drawn. */
  private static List<SpatialWeights> inOrder(SpatialWeights weights, Recipe recipe) {
    if (!weights.changes()) {
      return Collections.nCopies(recipe.drawnPeriods(), weights);
    }
    List<String> given = List.copyOf(weights.byPeriod().keySet());
    LabelIndex index = new LabelIndex(Labels.of(given));
    int[] places =
        IntStream.rangeClosed(recipe.firstPeriod(), recipe.periods).map(index::find).toArray();
    if (places.length != given.size() || Arrays.stream(places).anyMatch(place -> place < 0)) {
      throw ByPeriodMessage.OTHER_PERIODS_DRAWN.error(
          weights.units().source(),
          Words.list(given.size(), given::get),
          recipe.periods == 0
              ? "a cross-section"
              : "the periods " + recipe.firstPeriod() + " to " + recipe.periods);
    }
    return Arrays.stream(places).mapToObj(List.copyOf(weights.byPeriod().values())::get).toList();
  }

  /**
   * On all the units and in their order, so that it can be cut. Its own units are added to the
   * named.
   */
  private static LagOperator placed(
      SpatialWeights weights, Units all, int[] unitOfRow, BitSet named) {
    Labels ids = weights.units().index().labels();
    int[] label =
        Arrays.stream(weights.network().unitAt())
            .map(own -> unitOfRow[all.index().find(ids, own)])
            .toArray();
    Arrays.stream(label).forEach(named::set);
    return new LagOperator(
        weights.units().source(), weights.network().relabelled(label, unitOfRow.length), null);
  }
}
