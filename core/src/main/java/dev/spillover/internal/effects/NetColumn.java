package dev.spillover.internal.effects;

import dev.spillover.internal.design.DescribedColumn;
import java.util.List;

/**
 * A column less its effects.
 *
 * @param effects by level
 */
record NetColumn(DescribedColumn column, Levels levels, double[] effects)
    implements DescribedColumn {
  @Override
  public Entries in(Source period) {
    Entries raw = column.in(period);
    int index = period.index();
    List<int[]> codes = period.carried(levels, block -> new Codes(levels)).in(index);
    return (first, count, out, at, stride) -> {
      raw.copy(first, count, out, at, stride);
      for (int s = 0; s < codes.size(); s++) {
        int[] own = codes.get(s);
        int level = levels.first(s, index);
        for (int i = 0; i < count; i++) {
          out[at + i * stride] -= effects[level + own[first + i]];
        }
      }
    };
  }

  @Override
  public DescribedColumn centred() {
    throw new UnsupportedOperationException("period effects are among the levels");
  }

  /** The last period's, since a stream makes them anew on each request. */
  private static final class Codes {
    private final Levels levels;
    private int period = -1;
    private List<int[]> bySet = List.of();

    Codes(Levels levels) {
      this.levels = levels;
    }

    List<int[]> in(int wanted) {
      bySet = wanted == period ? bySet : levels.sets.stream().map(set -> set.in(wanted)).toList();
      period = wanted;
      return bySet;
    }
  }
}
