package dev.spillover.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedPeriodsTest {
  private static Csr pair(double link) {
    return new Csr(new int[] {0, 1, 2}, new int[] {1, 0}, new double[] {link, link});
  }

  /** The weights change within a word of periods, or at its edge. */
  @ParameterizedTest
  @ValueSource(ints = {1, 63, 64, 65, 128, 149})
  void periodsAreCountedAcrossWordsAndSpells(int change) {
    Random random = new Random(change);
    List<BitSet> units =
        Stream.generate(() -> BitSet.valueOf(new long[] {Math.min(3, random.nextInt(6))}))
            .limit(150)
            .toList();
    double[] links =
        IntStream.range(0, 150)
            .mapToDouble(t -> units.get(t).cardinality() < 2 ? 0 : t < change ? 1 : 3)
            .toArray();
    double squares = Vectors.dot(links, links);
    double variance = (1 - 0.25 - 0.5) * squares + 0.25 * 0.5 * Math.pow(Vectors.sum(links), 2);
    try (Workers workers = new Workers(1)) {
      assertThat(
              SharedPeriods.factors(
                  List.of(
                      new SharedPeriods.Spell(List.of(pair(1)), 0, change),
                      new SharedPeriods.Spell(List.of(pair(3)), change, 150)),
                  units,
                  new double[] {0.25, 0.5},
                  workers))
          .containsExactly(new double[] {variance / (0.75 * 0.5 * squares), 1}, within(1e-12));
    }
  }
}
