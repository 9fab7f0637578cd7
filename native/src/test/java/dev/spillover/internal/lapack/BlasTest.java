package dev.spillover.internal.lapack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlasTest {
  @Test
  void productOfTrailingSubmatricesMatchesLoopsAndTouchesNothingElse() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      int m = random.nextInt(40);
      int n = random.nextInt(40);
      int k = random.nextInt(20);
      MatrixView a = trailing(random, m, k);
      MatrixView b = trailing(random, n, k);
      MatrixView c = trailing(random, m, n);
      double[] want = c.data().clone();
      for (int i = 0; i < m; i++) {
        for (int j = 0; j < n; j++) {
          for (int p = 0; p < k; p++) {
            want[index(c, i, j)] -= a.data()[index(a, i, p)] * b.data()[index(b, j, p)];
          }
        }
      }
      Blas.addProductTransposed(-1, a, b, c);
      assertThat(c.data()).containsExactly(want, within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({"-1,2,2,2", "0,-1,2,2", "0,3,2,2", "7,2,2,2", "0,2,6,2", "0,2,3,2147483647"})
  void viewOutsideItsArrayIsRefused(int offset, int rows, int columns, int stride) {
    assertThatThrownBy(() -> new MatrixView(new double[10], offset, rows, columns, stride))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void squareFillsTheLowerTriangle() {
    double[] c = {1, 1, 1, 1};
    Blas.addSquare(1, MatrixView.of(new double[] {1, 2, 3, 4, 5, 6}, 2, 3), MatrixView.of(c, 2, 2));
    assertThat(c).containsExactly(36, 45, 1, 57);
  }

  @Test
  void shapesThatDoNotFitAreRefused() {
    MatrixView wide = MatrixView.of(new double[6], 2, 3);
    assertThatThrownBy(() -> Blas.addProductTransposed(1, wide, wide, wide))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Blas.addProduct(1, wide, wide, wide))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Blas.addInnerProducts(1, wide, wide, wide))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Blas.solveTriangle(wide, Blas.Half.UPPER, wide))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @CsvSource({"UPPER,-4,2", "UPPER_TRANSPOSED,1,0.75", "LOWER,1,1.25"})
  void solveReadsOneHalf(Blas.Half half, double first, double second) {
    double[] b = {2, 8};
    Blas.solveTriangle(
        MatrixView.of(new double[] {2, 3, 5, 4}, 2, 2), half, MatrixView.of(b, 2, 1));
    assertThat(b).containsExactly(first, second);
  }

  private static MatrixView trailing(SplittableRandom random, int rows, int columns) {
    int stride = rows + 3;
    double[] data = random.doubles(5 + Math.max(0, columns - 1) * (long) stride + rows).toArray();
    return new MatrixView(data, 5, rows, columns, stride);
  }

  private static int index(MatrixView view, int row, int column) {
    return view.offset() + row + column * view.stride();
  }
}
