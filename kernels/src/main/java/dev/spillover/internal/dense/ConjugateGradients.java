package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Solves S X = B for a positive semidefinite S that is known only by its products, with a diagonal
 * preconditioner. Each column takes its own steps.
 */
public final class ConjugateGradients {
  public static final int MOST_STEPS = 20_000;

  /** A direction that S bends this little is in its null space, and came from rounding. */
  private static final double FLAT = 1e-13;

  private ConjugateGradients() {}

  /**
   * A solution, unless the steps ran out.
   *
   * @param diagonal positive, and near that of S
   * @param floors for each column, a squared residual that is only rounding
   */
  public static Optional<RowMatrix> solve(
      UnaryOperator<RowMatrix> s,
      double[] diagonal,
      RowMatrix b,
      double tolerance,
      double[] floors,
      Workers workers) {
    RowMatrix x = b.zerosLike();
    RowMatrix residual = new RowMatrix(b.data().clone(), b.rows(), b.width());
    RowMatrix scaled = residual.scaleRows(diagonal, true, b.zerosLike());
    RowMatrix direction = new RowMatrix(scaled.data().clone(), b.rows(), b.width());
    double[] squares = residual.columnProducts(scaled, workers);
    double[] wanted = Vectors.plusScaled(floors, tolerance * tolerance, squares);
    double[] steps = new double[b.width()];
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] before = squares;
      if (IntStream.range(0, steps.length).noneMatch(j -> before[j] > wanted[j])) {
        return Optional.of(x);
      }
      workers.stopIfCancelled();
      RowMatrix bent = s.apply(direction);
      double[] curvatures = direction.columnProducts(bent, workers);
      double[] lengths =
          direction.columnProducts(direction.scaleRows(diagonal, false, scaled), workers);
      for (int j = 0; j < steps.length; j++) {
        boolean moves = squares[j] > wanted[j] && curvatures[j] > FLAT * lengths[j];
        wanted[j] = moves ? wanted[j] : Double.POSITIVE_INFINITY;
        steps[j] = moves ? squares[j] / curvatures[j] : 0;
      }
      addScaled(x, steps, direction, x);
      addScaled(residual, Vectors.scaled(steps, -1), bent, residual);
      squares = residual.columnProducts(residual.scaleRows(diagonal, true, scaled), workers);
      for (int j = 0; j < steps.length; j++) {
        steps[j] = steps[j] == 0 ? 0 : squares[j] / before[j];
      }
      addScaled(scaled, steps, direction, direction);
    }
    return Optional.empty();
  }

  /** Out = A + B diag(scales). */
  private static void addScaled(RowMatrix a, double[] scales, RowMatrix b, RowMatrix out) {
    double[] left = a.data();
    double[] right = b.data();
    double[] sum = out.data();
    for (int at = 0; at < sum.length; at += scales.length) {
      for (int j = 0; j < scales.length; j++) {
        sum[at + j] = left[at + j] + scales[j] * right[at + j];
      }
    }
  }
}
