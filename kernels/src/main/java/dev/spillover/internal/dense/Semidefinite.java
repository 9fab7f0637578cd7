package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.lapack.Lapack;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Repairs a symmetric matrix that should have no negative eigenvalue. */
public final class Semidefinite {
  private Semidefinite() {}

  /**
   * The matrix with its negative eigenvalues set to zero; nothing if none is below minus the
   * tolerance.
   */
  public static Optional<double[][]> nearest(double[][] a, double tolerance) {
    int n = a.length;
    if (n == 0 || new WeightingMatrix(a).hasFullRank()) {
      return Optional.empty();
    }
    Lapack.Eigensystem system =
        Lapack.symmetricEigensystem(
            Stream.of(a).flatMapToDouble(Arrays::stream).toArray(), n, true);
    double[] values = system.real();
    if (values[0] >= -tolerance) {
      return Optional.empty();
    }
    List<double[]> roots =
        IntStream.range(0, n)
            .mapToObj(
                j ->
                    Vectors.scaled(
                        Arrays.copyOfRange(system.vectors(), j * n, (j + 1) * n),
                        Math.sqrt(Math.max(0, values[j]))))
            .toList();
    return Optional.of(DenseProducts.inner(Vectors.transpose(roots)));
  }
}
