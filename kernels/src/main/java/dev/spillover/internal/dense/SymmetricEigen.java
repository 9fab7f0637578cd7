package dev.spillover.internal.dense;

import dev.spillover.internal.lapack.Lapack;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The eigenvectors of a small symmetric matrix. */
public final class SymmetricEigen {
  private SymmetricEigen() {}

  /** Orthonormal, in the order of rising eigenvalues. The matrix is kept. */
  public static List<double[]> vectors(double[][] matrix) {
    int n = matrix.length;
    if (n == 0) {
      return List.of();
    }
    double[] flat = Stream.of(matrix).flatMapToDouble(Arrays::stream).toArray();
    double[] vectors = Lapack.symmetricEigensystem(flat, n, true).vectors();
    return IntStream.range(0, n)
        .mapToObj(j -> Arrays.copyOfRange(vectors, j * n, (j + 1) * n))
        .toList();
  }
}
