package dev.spillover.internal.gate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * One workload's ratios of new time to old, each from a fresh pair of JVMs. The compiler and the
 * place in memory make a whole JVM faster or slower, so a slowdown has to show in nearly every
 * pair.
 */
final class Verdict {
  private static final double NOISE = 1.12;
  private static final int PAIRS_TO_CLEAR = 2;
  private static final int PAIRS_TO_FAIL = 7;

  private final List<Double> ratios = new ArrayList<>();

  /** NaN stands for a workload that the old build lacks. */
  void add(double ratio) {
    ratios.add(ratio);
  }

  boolean isSlower() {
    return slowPairs() >= PAIRS_TO_FAIL;
  }

  boolean isSettled() {
    return isSlower() || ratios.size() - slowPairs() >= PAIRS_TO_CLEAR;
  }

  private long slowPairs() {
    return ratios.stream().filter(ratio -> ratio > NOISE).count();
  }

  @Override
  public String toString() {
    return ratios.get(0).isNaN()
        ? "not in the old build"
        : (isSlower() ? "SLOWER" : "ok")
            + ratios.stream()
                .map(ratio -> String.format(Locale.ROOT, " %.2f", ratio))
                .collect(Collectors.joining());
  }
}
