package dev.spillover.internal.sparse;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.parallel.Workers;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How much the periods that two units share add to the variance of e'Me, once each unit has lost
 * its mean. M runs over W₁, W₁², W₂, W₂², and so on, without their diagonals.
 *
 * <p>With S = M + M' and zᵢ = 1/Tᵢ, a pair adds (1 - zᵢ - zⱼ) ΣₜS² + zᵢzⱼ (ΣₜS)² to the variance.
 * Its periods, each taken alone, add (1 - zᵢ)(1 - zⱼ) ΣₜS².
 */
public final class SharedPeriods {
  private final double[] z;

  /** By unit, a bit for each period in which it counts. */
  private final long[][] bits;

  /** By moment: what the periods add alone, and what they add through their covariances. */
  private final double[] alone;

  private final double[] between;

  /** By moment, ΣₜS so far for each partner of the unit in hand. */
  private final double[][] sums;

  /** For each unit, the last one whose partner it was. */
  private final int[] partnerOf;

  /** Periods that follow each other, and have the same weights. */
  public record Spell(List<Csr> weights, int from, int to) {
    private int shared(long[] first, long[] second) {
      int count = 0;
      int last = (to - 1) / Long.SIZE;
      long mask = -1L << from;
      for (int word = from / Long.SIZE; word < last; word++, mask = -1L) {
        count += Long.bitCount(first[word] & second[word] & mask);
      }
      return count + Long.bitCount(first[last] & second[last] & mask & (-1L >>> -to));
    }
  }

  private SharedPeriods(int moments, double[] z, List<BitSet> units) {
    this.z = z;
    bits = new long[z.length][Workers.blocks(units.size(), Long.SIZE)];
    for (int t = 0; t < units.size(); t++) {
      int period = t;
      units.get(t).stream().forEach(unit -> bits[unit][period / Long.SIZE] |= 1L << period);
    }
    alone = new double[moments];
    between = new double[moments];
    sums = new double[moments][z.length];
    partnerOf = new int[z.length];
  }

  /**
   * For each M, the variance over the sum of the periods' own. In a balanced panel it is T/(T - 1).
   *
   * @param units those that count in each period
   */
  public static double[] factors(
      List<Spell> spells, List<BitSet> units, double[] z, Workers workers) {
    SharedPeriods all = new SharedPeriods(2 * spells.get(0).weights.size(), z, units);
    Map<List<Csr>, SymmetricRows> distinct = new HashMap<>();
    List<SymmetricRows> rows =
        spells.stream()
            .map(spell -> distinct.computeIfAbsent(spell.weights, SymmetricRows::new))
            .toList();
    for (int i = 1; i < z.length; i++) {
      workers.stopIfCancelled();
      for (SymmetricRows each : distinct.values()) {
        each.form(i);
      }
      for (int s = 0; s < spells.size(); s++) {
        all.add(i, rows.get(s), spells.get(s));
      }
    }
    return IntStream.range(0, all.alone.length)
        .mapToDouble(a -> all.alone[a] == 0 ? 1 : 1 + all.between[a] / all.alone[a])
        .toArray();
  }

  /** The pairs of unit i with those before it. */
  private void add(int i, SymmetricRows row, Spell spell) {
    for (int entry = 0; entry < row.size(); entry++) {
      int j = row.column(entry);
      int shared = j < i ? spell.shared(bits[i], bits[j]) : 0;
      if (shared == 0) {
        continue;
      }
      for (int a = 0; a < sums.length; a++) {
        double link = row.get(a, j);
        double before = partnerOf[j] == i ? sums[a][j] : 0;
        alone[a] += (1 - z[i]) * (1 - z[j]) * shared * link * link;
        between[a] += z[i] * z[j] * shared * link * (2 * before + (shared - 1) * link);
        sums[a][j] = before + shared * link;
      }
      partnerOf[j] = i;
    }
  }
}
