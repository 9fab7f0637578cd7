package dev.spillover.internal.sample;

import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** For each unit, the first thing that it was found to lack, if any. */
public final class Gaps {
  /** Stands for a whole row, where a column's name would stand for a value. */
  static final String ROW = "\0";

  private final @Nullable String[] lacking;

  public Gaps(int units) {
    lacking = new String[units];
  }

  void add(int unit, String what) {
    if (lacking[unit] == null) {
      lacking[unit] = what;
    }
  }

  /** For at least so many units. Nothing is known against the further ones. */
  boolean[] complete(int units) {
    boolean[] complete = new boolean[Math.max(units, lacking.length)];
    for (int unit = 0; unit < complete.length; unit++) {
      complete[unit] = unit >= lacking.length || lacking[unit] == null;
    }
    return complete;
  }

  /** Such as "income is missing for 3, 7", for each thing that is lacking. */
  List<String> describe(IntFunction<String> id) {
    Map<String, List<Integer>> units = new LinkedHashMap<>();
    for (int unit = 0; unit < lacking.length; unit++) {
      if (lacking[unit] != null) {
        units.computeIfAbsent(lacking[unit], any -> new ArrayList<>()).add(unit);
      }
    }
    List<String> reasons = new ArrayList<>();
    units.forEach(
        (what, own) ->
            reasons.add(
                (what.equals(ROW) ? "a period has no row" : what + " is missing")
                    + " for "
                    + Words.list(own.size(), i -> id.apply(own.get(i)))));
    return reasons;
  }
}
