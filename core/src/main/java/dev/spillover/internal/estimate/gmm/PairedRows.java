package dev.spillover.internal.estimate.gmm;

import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.Presence;
import dev.spillover.internal.specification.EffectRules;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows that enter the quadratic moments of an uneven sample.
 *
 * @param byPeriod the units of those rows
 * @param shares of each unit's error, what its mean takes: 1/Tᵢ, or 0 without unit effects
 * @param centred whether there are period effects
 */
record PairedRows(Pass pass, List<BitSet> byPeriod, double[] shares, boolean centred)
    implements Serializable {
  /** Among fewer rows, centring leaves nothing of a matrix that has no diagonal. */
  private static final int FEWEST_CENTRED = 4;

  static PairedRows of(Problem problem) {
    Pass pass = problem.raw();
    EffectRules effects = problem.spec().effects();
    int[] counts = new int[pass.units()];
    for (int t = 0; effects.ofUnits() && t < pass.periods(); t++) {
      for (int unit : pass.unitsIn(t).fitted()) {
        counts[unit]++;
      }
    }
    // A unit's effect takes all of its only row.
    BitSet others = new BitSet();
    IntStream.range(0, counts.length).filter(unit -> counts[unit] != 1).forEach(others::set);
    return new PairedRows(
        pass,
        IntStream.range(0, pass.periods())
            .mapToObj(t -> Presence.both(pass.unitsIn(t).presence().fitted(), others))
            .map(
                units ->
                    effects.ofPeriods() && units.cardinality() < FEWEST_CENTRED
                        ? new BitSet()
                        : units)
            .toList(),
        Arrays.stream(counts).mapToDouble(count -> count == 0 ? 0 : 1.0 / count).toArray(),
        effects.ofPeriods());
  }

  List<LagOperator> weights(int period) {
    return pass.unitsIn(period).weights();
  }

  int moments() {
    return 2 * weights(0).size();
  }

  /** For each moment, its variance over the sum of its periods' own. */
  double[] acrossPeriods(Workers workers) {
    return LagOperator.sharedPeriods(
        IntStream.range(0, pass.periods()).mapToObj(this::weights).toList(),
        byPeriod,
        shares,
        workers);
  }
}
