package dev.spillover.internal.lapack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LapackTest {
  @Test
  void pathGraphHasItsKnownEigenvalues() {
    double[] path = {0, 1, 0, 1, 0, 1, 0, 1, 0};
    assertThat(Lapack.symmetricEigensystem(path, 3, false).real())
        .containsExactly(new double[] {-Math.sqrt(2), 0, Math.sqrt(2)}, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void directedCycleHasTheCubeRootsOfOne(boolean withVectors) {
    double[] cycle = {0, 0, 1, 1, 0, 0, 0, 1, 0};
    double[] real = Lapack.eigensystem(cycle, 3, withVectors).real();
    Arrays.sort(real);
    assertThat(real).containsExactly(new double[] {-0.5, -0.5, 1}, within(1e-14));
  }

  @Test
  void nanAndWrongSizesNeverReachLapack() {
    assertThatThrownBy(() -> Lapack.eigensystem(new double[] {0, Double.NaN, 0, 0}, 2, false))
        .hasMessage("entry (1, 0) is NaN");
    assertThatThrownBy(() -> Lapack.eigensystem(new double[3], 2, false))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Lapack.symmetricEigensystem(new double[0], 0, false))
        .isInstanceOf(IllegalArgumentException.class);
  }

  /** With two OpenBLAS threads the bits vary, and some routines overflow the stack. */
  @Test
  void eigensolveFromManyJavaThreadsGivesTheSameBits() {
    double[] a = new SplittableRandom(2).doubles(300 * 300).toArray();
    assertThat(Backend.get().control().map(OpenBlasControl::threads).orElse(1)).isEqualTo(1);
    assertThat(
            IntStream.range(0, 8)
                .parallel()
                .mapToDouble(i -> Lapack.symmetricEigensystem(a.clone(), 300, false).real()[0])
                .distinct())
        .hasSize(1);
  }
}
