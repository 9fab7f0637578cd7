package dev.spillover.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spillover.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeightingMatrixTest {
  /** The larger sizes go to LAPACK where it is loaded. Rows differ in scale by up to 1e40. */
  @ParameterizedTest
  @CsvSource({"1,1", "7,7", "7,4", "60,60", "60,41", "150,150"})
  void findsTheRankAndTheQuadraticFormWhateverTheScales(int size, int rank) {
    SplittableRandom random = new SplittableRandom(size + rank);
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double scale = i == 1 && rank < size ? 0 : Math.pow(10, random.nextInt(-20, 20));
      rows.add(random.doubles(rank, -scale - Double.MIN_VALUE, scale).toArray());
    }
    // With Ω = AA' and g = Au for A of full column rank, g'Ω⁻¹g = u'u.
    double[] u = random.doubles(rank).toArray();
    double[] g = Vectors.dots(rows, u);
    WeightingMatrix omega = new WeightingMatrix(Vectors.innerProducts(rows));
    assertThat(omega.rank()).isEqualTo(rank);
    assertThat(Vectors.norm(omega.whiten(g))).isCloseTo(Vectors.norm(u), withinPercentage(1e-6));
    assertThat(Vectors.combine(rank, rows, omega.solve(g))).containsExactly(u, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 60})
  void indefiniteAndZeroMatricesLackFullRankAndNanIsRefused(int size) {
    double[][] omega = new double[size][size];
    assertThat(new WeightingMatrix(omega).solve(Vectors.filled(size, 1))).containsOnly(0);
    IntStream.range(0, size).forEach(i -> omega[i][i] = 1);
    omega[0][1] = 2;
    omega[1][0] = 2;
    assertThat(new WeightingMatrix(omega).hasFullRank()).isFalse();
    omega[0][1] = Double.NaN;
    assertThatThrownBy(() -> new WeightingMatrix(omega))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
