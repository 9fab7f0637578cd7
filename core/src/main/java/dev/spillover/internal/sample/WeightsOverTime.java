package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.SampleMessage;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Matches weights by period with the data's periods, and puts each on all of the sample's units.
 */
final class WeightsOverTime {
  private final SpatialWeights given;
  private final JoinedUnits units;

  /** Equal periods share one. */
  private final Map<Network, Placed> placed = new HashMap<>();

  /**
   * @param named the units that the period's weights name
   * @param open whether they may leave islands out
   */
  private record Placed(LagOperator w, BitSet named, boolean open) {}

  private WeightsOverTime(SpatialWeights given, JoinedUnits units) {
    this.given = given;
    this.units = units;
  }

  /** One for each period that is fitted. {@code existing} gives the units that have a row in it. */
  static List<PeriodWeights> of(
      Specification spec,
      RowLayout layout,
      List<SpatialWeights> weights,
      JoinedUnits units,
      IntFunction<BitSet> existing,
      Notes notes) {
    int periods = layout.labels().size();
    PeriodWeights fixed = new PeriodWeights(units.lags(), Presence.all(units.size()));
    List<PeriodWeights> all = new ArrayList<>(Collections.nCopies(periods, fixed));
    boolean first = true;
    for (int a = 0; a < weights.size(); a++) {
      if (weights.get(a).changes()) {
        WeightsOverTime own = new WeightsOverTime(weights.get(a), units);
        List<Placed> byPeriod = own.matched(spec, layout).stream().map(own::place).toList();
        own.check(byPeriod, layout, existing, spec.sample().islands() == null, notes);
        for (int t = 0; t < periods; t++) {
          List<LagOperator> lags = new ArrayList<>(all.get(t).lags());
          lags.set(a, byPeriod.get(t).w);
          BitSet named = first ? new BitSet() : all.get(t).named();
          named.or(byPeriod.get(t).named);
          all.set(t, new PeriodWeights(List.copyOf(lags), named));
        }
        first = false;
      }
    }
    return all;
  }

  private List<SpatialWeights> matched(Specification spec, RowLayout layout) {
    String source = given.units().source();
    if (!spec.isPanel()) {
      throw SampleMessage.CHANGING_WITHOUT_PANEL.error(source);
    }
    List<String> theirs = List.copyOf(given.byPeriod().keySet());
    Labels keys = Labels.of(theirs);
    LabelIndex known = new LabelIndex(Labels.of(layout.allLabels()));
    Map<String, SpatialWeights> byLabel = new HashMap<>();
    for (int i = 0; i < theirs.size(); i++) {
      int period = known.find(keys, i);
      if (period < 0) {
        throw SampleMessage.WEIGHTS_WITHOUT_PERIOD.error(
            source, theirs.get(i), layout.unitTable().source(), Words.list(layout.allLabels()));
      }
      if (byLabel.put(
              layout.allLabels().get(period),
              Objects.requireNonNull(given.byPeriod().get(theirs.get(i))))
          != null) {
        throw SampleMessage.PERIOD_SPELT_TWICE.error(
            source, layout.allLabels().get(period), theirs.get(i));
      }
    }
    return layout.labels().stream()
        .map(
            label ->
                Optional.ofNullable(byLabel.get(label))
                    .orElseThrow(
                        () ->
                            SampleMessage.PERIOD_WITHOUT_WEIGHTS.error(
                                source, label, Words.list(theirs))))
        .toList();
  }

  private Placed place(SpatialWeights period) {
    return placed.computeIfAbsent(
        period.network(),
        network -> {
          Labels ids = units.ids().orElseThrow();
          int[] label = new int[network.size()];
          Arrays.fill(label, -1);
          BitSet named = new BitSet();
          for (int place = 0; place < ids.size(); place++) {
            int own = period.units().index().find(ids, place);
            if (own >= 0) {
              label[network.rowOf()[own]] = units.unitAt()[place];
              named.set(units.unitAt()[place]);
            }
          }
          return new Placed(
              new LagOperator(
                  period.units().source(), network.relabelled(label, units.size()), null),
              named,
              period.units().unlisted() != 0);
        });
  }

  private void check(
      List<Placed> byPeriod,
      RowLayout layout,
      IntFunction<BitSet> existing,
      boolean warnsOfIslands,
      Notes notes) {
    int[] placeOf = Permutations.invert(units.unitAt());
    IntFunction<String> id = unit -> units.ids().orElseThrow().text(placeOf[unit]);
    long islands = 0;
    List<String> example = List.of();
    for (int t = 0; t < byPeriod.size(); t++) {
      Placed own = byPeriod.get(t);
      for (int unit : Presence.listed(existing.apply(t))) {
        if (!own.open && !own.named.get(unit)) {
          throw SampleMessage.UNIT_WITHOUT_WEIGHTS.error(
              layout.unitTable().source(), id.apply(unit), layout.labels().get(t), own.w.source());
        }
        if (own.w.neighbours(unit) == 0 && islands++ == 0) {
          example = List.of(id.apply(unit), layout.labels().get(t));
        }
      }
    }
    if (islands > 0 && warnsOfIslands) {
      notes.warn(
          SampleMessage.ISLANDS_IN_PERIODS.of(
              given.units().source(), Words.count(islands, "row"), example.get(0), example.get(1)));
    }
  }
}
