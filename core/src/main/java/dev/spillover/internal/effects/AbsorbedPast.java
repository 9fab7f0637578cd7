package dev.spillover.internal.effects;

import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.text.MomentMessage;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Warns where absorbed effects bias a dynamic model. Forward deviations keep each error from its
 * instruments, but an estimated effect brings some of it back. Against the standard errors, the
 * bias grows as the effects' rank over the root of the observations.
 */
final class AbsorbedPast {
  /** In standard errors. A 95% interval then covers 94%. */
  private static final double TOLERABLE = 0.25;

  /** The bias for each unit of that ratio, rounded up from simulations. */
  private static final double ACROSS_PERIODS = 0.5;

  private static final double WITHIN_PERIODS = 0.02;

  private AbsorbedPast() {}

  /** The rank is that of all effects, the units' among them. */
  static void warn(
      List<String> absorbed, Function<String, Clusters> sets, long rank, Pass pass, Notes notes) {
    Clusters units = sets.apply(LevelEstimates.UNITS);
    List<String> names = new ArrayList<>();
    double bias = 0;
    for (String name : absorbed) {
      Clusters set = sets.apply(name);
      if (!units.nestIn(set) && !commutes(set, pass)) {
        names.add(name);
        bias +=
            Math.min(set.count, rank - units.count)
                * (set.withinPeriods ? WITHIN_PERIODS : ACROSS_PERIODS);
      }
    }
    if (bias > TOLERABLE * Math.sqrt((double) (pass.observations() - rank))) {
      notes.warn(MomentMessage.ABSORBED_PAST.of(Words.list(names)));
    }
  }

  /** With forward deviations, as it does if each period has the same units in the same groups. */
  private static boolean commutes(Clusters set, Pass pass) {
    return set.withinPeriods
        && IntStream.range(1, set.periods())
            .allMatch(
                t ->
                    Arrays.equals(set.in(t), set.in(0))
                        && Arrays.equals(pass.unitsIn(t).fitted(), pass.unitsIn(0).fitted()));
  }
}
