package dev.spillover.internal.gate;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class VerdictTest {
  private static Verdict of(double... ratios) {
    Verdict verdict = new Verdict();
    for (double ratio : ratios) {
      assertThat(verdict.isSettled()).isFalse();
      verdict.add(ratio);
    }
    assertThat(verdict.isSettled()).isTrue();
    return verdict;
  }

  @Test
  void unluckyJvmsDoNotFail() {
    assertThat(of(1.5, 1.02, 1.4, 1.3, 0.97).isSlower()).isFalse();
  }

  @Test
  void oneLuckyJvmDoesNotHideASlowdown() {
    assertThat(of(1.3, 1.0, 1.28, 1.33, 1.2, 1.3, 1.4, 1.31).isSlower()).isTrue();
  }

  @Test
  void newWorkloadPasses() {
    assertThat(of(Double.NaN, Double.NaN)).hasToString("not in the old build");
  }
}
