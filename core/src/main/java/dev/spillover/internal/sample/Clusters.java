package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.LabelIndex;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The groups into which a sample's fitted rows fall, as clusters or as the levels of an effect.
 * Periods that are grouped alike share one array.
 */
public final class Clusters implements Serializable {
  /** Gives each row's group in a period. */
  interface Codes extends Serializable {
    int[] in(int period);
  }

  private final Codes codes;
  private final List<PeriodUnits> periods;

  /** Whether no group spans two periods. Each period then numbers its own from 0. */
  public final boolean withinPeriods;

  /** What each period adds to its own numbers to make them the sample's; and then their range. */
  private final long[] firsts;

  /** Of the groups that have rows. */
  public final long count;

  /** N²/Σ size²: so many groups of equal size would tell as much. */
  public final double effectiveCount;

  Clusters(Codes codes, boolean withinPeriods, List<PeriodUnits> periods) {
    this.codes = codes;
    this.withinPeriods = withinPeriods;
    this.periods = periods;
    firsts = new long[periods.size() + 1];
    double[] sizes = {};
    double squares = 0;
    long rows = 0;
    long groups = 0;
    for (int t = 0; t < periods.size(); ) {
      int[] own = in(t);
      int repeats = repeatsFrom(t, own);
      int range = countIn(own);
      sizes =
          withinPeriods ? new double[range] : Arrays.copyOf(sizes, Math.max(sizes.length, range));
      for (int code : own) {
        sizes[code] += withinPeriods ? 1 : repeats;
      }
      squares = withinPeriods ? squares + repeats * Vectors.dot(sizes, sizes) : squares;
      groups += withinPeriods ? repeats * occupied(sizes) : 0;
      rows += (long) repeats * own.length;
      for (int end = t + repeats; t < end; t++) {
        firsts[t + 1] = withinPeriods ? firsts[t] + range : 0;
      }
    }
    firsts[periods.size()] += withinPeriods ? 0 : sizes.length;
    count = withinPeriods ? groups : occupied(sizes);
    effectiveCount =
        Math.pow((double) rows, 2) / (withinPeriods ? squares : Vectors.dot(sizes, sizes));
  }

  static Clusters of(List<int[]> codes, boolean withinPeriods, List<PeriodUnits> periods) {
    return new Clusters(codes::get, withinPeriods, periods);
  }

  private int repeatsFrom(int period, int[] own) {
    int end = period + 1;
    while (end < periods.size() && periods.get(end).isWhole() && in(end) == own) {
      end++;
    }
    return end - period;
  }

  private static long occupied(double[] sizes) {
    return Arrays.stream(sizes).filter(size -> size > 0).count();
  }

  public static int countIn(int[] period) {
    int most = -1;
    for (int code : period) {
      most = Math.max(most, code);
    }
    return most + 1;
  }

  /** A unit's group has its own number, so one without a fitted row leaves an empty group. */
  public static Clusters ofUnits(List<PeriodUnits> periods) {
    return new Clusters(period -> periods.get(period).fitted(), periods.size() == 1, periods);
  }

  public static Clusters ofPeriods(List<PeriodUnits> periods) {
    int[] whole = new int[periods.get(0).size()];
    return new Clusters(
        period -> periods.get(period).isWhole() ? whole : new int[periods.get(period).rows()],
        true,
        periods);
  }

  /** The groups of rows that share both. */
  public Clusters and(Clusters other) {
    boolean within = withinPeriods || other.withinPeriods;
    Map<Long, Integer> numbers = new HashMap<>();
    List<int[]> both = new ArrayList<>();
    for (int t = 0; t < periods.size(); t++) {
      int[] first = in(t);
      int[] second = other.in(t);
      if (t > 0 && first == in(t - 1) && second == other.in(t - 1)) {
        both.add(both.get(t - 1));
        continue;
      }
      if (within) {
        numbers.clear();
      }
      both.add(
          IntStream.range(0, first.length)
              .map(
                  row ->
                      numbers.computeIfAbsent(
                          LabelIndex.mixed((long) first[row] << Integer.SIZE | second[row]),
                          any -> numbers.size()))
              .toArray());
    }
    return of(both, within, periods);
  }

  public int periods() {
    return periods.size();
  }

  /** Each fitted row's group in a period. */
  public int[] in(int period) {
    return codes.in(period);
  }

  /** What turns that period's numbers into the sample's. */
  public int first(int period) {
    return Math.toIntExact(firsts[period]);
  }

  /** The sample's numbers are below this. */
  public int range() {
    return first(periods.size());
  }

  /** Whether each of these groups lies within one of the other's. */
  public boolean nestIn(Clusters other) {
    if (other == this || count < other.count) {
      return other == this;
    }
    long[] within = new long[withinPeriods ? 0 : range()];
    int[] last = {};
    int[] lastOuter = {};
    for (int t = 0; t < periods.size(); t++) {
      int[] own = in(t);
      int[] outer = other.in(t);
      within = withinPeriods ? new long[countIn(own)] : within;
      boolean repeats =
          own == last && outer == lastOuter && (withinPeriods || !other.withinPeriods);
      for (int row = 0; row < own.length && !repeats; row++) {
        long group = other.firsts[t] + outer[row] + 1;
        if (within[own[row]] != 0 && within[own[row]] != group) {
          return false;
        }
        within[own[row]] = group;
      }
      last = own;
      lastOuter = outer;
    }
    return true;
  }

  /** Whether all of a unit's rows are in one group. */
  public boolean holdsUnits() {
    return periods.size() == 1 || ofUnits(periods).nestIn(this);
  }

  public boolean holdsPeriods() {
    return ofPeriods(periods).nestIn(this);
  }

  /** Whether each unit is a group of its own. */
  public boolean areUnits() {
    return periods.size() == 1
        ? count == in(0).length
        : count == ofUnits(periods).count && holdsUnits();
  }
}
