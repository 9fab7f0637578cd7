package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Clusters;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The estimated effects, by set. Each set but the first sums to zero, and one that another refines
 * has none of its own. A unit or period without a fitted row has NaN.
 */
public final class LevelEstimates {
  /** No column has these names. */
  static final String UNITS = ":units";

  static final String PERIODS = ":periods";

  private final Map<String, AbsorbedEffects> bySet = new LinkedHashMap<>();
  private final Pass pass;

  LevelEstimates(Map<String, Clusters> sets, Levels levels, double[] effects, Pass pass) {
    this.pass = pass;
    Set<Integer> taken = new HashSet<>();
    sets.forEach(
        (name, set) -> {
          int index = levels.sets.indexOf(set);
          if (index >= 0 && taken.add(index)) {
            int[] levelOf = levels.stacked(index);
            BitSet seen = new BitSet();
            IntStream.Builder firsts = IntStream.builder();
            for (int row = 0; row < levelOf.length; row++) {
              if (!seen.get(levelOf[row])) {
                seen.set(levelOf[row]);
                firsts.add(row);
              }
            }
            int[] rows = firsts.build().toArray();
            bySet.put(
                name,
                new AbsorbedEffects(
                    rows, Vectors.gather(effects, Permutations.compose(levelOf, rows))));
          }
        });
    List<double[]> all = bySet.values().stream().map(AbsorbedEffects::values).toList();
    for (double[] later : all.subList(1, all.size())) {
      Vectors.addScaled(all.get(0), Vectors.mean(later), Vectors.filled(all.get(0).length, 1));
      Vectors.centre(later);
    }
  }

  public double[] ofUnits() {
    return placed(UNITS, pass.units(), t -> Arrays.stream(pass.unitsIn(t).fitted()));
  }

  public double[] ofPeriods() {
    return placed(
        PERIODS, pass.periods(), t -> IntStream.generate(() -> t).limit(pass.unitsIn(t).rows()));
  }

  private double[] placed(String name, int size, IntFunction<IntStream> placeOfRow) {
    AbsorbedEffects own = bySet.get(name);
    if (own == null) {
      return new double[0];
    }
    int[] places = IntStream.range(0, pass.periods()).flatMap(placeOfRow).toArray();
    double[] values = Vectors.filled(size, Double.NaN);
    for (int level = 0; level < own.values().length; level++) {
      values[places[own.observations()[level]]] = own.values()[level];
    }
    return values;
  }

  public Map<String, AbsorbedEffects> absorbed() {
    Map<String, AbsorbedEffects> named = new LinkedHashMap<>(bySet);
    named.keySet().removeAll(List.of(UNITS, PERIODS));
    return named;
  }
}
