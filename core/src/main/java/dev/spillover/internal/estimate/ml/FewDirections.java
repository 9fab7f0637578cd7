package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.WeightingMatrix;
import dev.spillover.internal.effects.ColumnAndLag;
import java.util.List;

/**
 * Stands in for many regressors while λ is sought, where each step would cost the cube of their
 * number. The best β for y, and that for Wy, are smooth curves in λ, so the solutions at a few
 * points nearly span them. With X times those as its regressors, the likelihood is nowhere too
 * high, and at those points it has the true value and slopes.
 */
final class FewDirections {
  private static final int FIRST_POINTS = 8;

  /** A solution with so little outside the span, beside the errors, moves no estimate. */
  private static final double NEGLIGIBLE = 1e-11;

  /** And this little of the solution itself is its rounding. */
  private static final double ROUNDING = 1e-13;

  private final SumOfSquares squares;

  /**
   * An orthonormal basis Q of X, and L = MQ. The normal equations in these lose no digits to
   * collinear regressors.
   */
  private final List<double[]> q;

  private final List<double[]> l;
  private final double[][] mixed;
  private final double[][] lagged;
  private final LeastSquares span = new LeastSquares();

  /** It starts from points between these two. */
  FewDirections(SumOfSquares squares, double from, double to) {
    this.squares = squares;
    LeastSquares regression =
        LeastSquares.on(squares.x().stream().map(ColumnAndLag::values).toList());
    q = regression.orthonormalBasis();
    l =
        DenseProducts.combine(
            q.get(0).length,
            squares.x().stream().map(ColumnAndLag::lag).toList(),
            regression.inverseTriangle());
    lagged = DenseProducts.inner(l);
    mixed = l.stream().map(regression::coordinates).toArray(double[][]::new);
    for (int i = 0; i < mixed.length; i++) {
      for (int j = 0; j <= i; j++) {
        mixed[i][j] += mixed[j][i];
        mixed[j][i] = mixed[i][j];
      }
    }
    for (int point = 0; point < FIRST_POINTS; point++) {
      takeIn((from + to + (to - from) * Math.cos(Math.PI * (point + 0.5) / FIRST_POINTS)) / 2);
    }
  }

  /** Whether there are so many regressors, and the filter is just I - λM. */
  static boolean suit(SumOfSquares squares) {
    return squares.x().size() >= LeastSquares.WIDE
        && !squares.extent().random()
        && squares.filtering().periods() == 0;
  }

  /** Adds the solutions at this λ, and says whether either was new. */
  boolean takeIn(double lambda) {
    double[][] gram = new double[q.size()][];
    for (int i = 0; i < gram.length; i++) {
      gram[i] =
          Vectors.combine(
              gram.length, List.of(mixed[i], lagged[i]), new double[] {-lambda, lambda * lambda});
      gram[i][i] += 1;
    }
    WeightingMatrix normal = new WeightingMatrix(gram);
    int before = span.size();
    for (ColumnAndLag column : List.of(squares.y(), squares.wy())) {
      double[] response = squares.filtering().apply(column, lambda, 1);
      if (Vectors.norm(response) > 0) {
        double[] solution = normal.solve(products(response, lambda));
        double[] errors =
            Vectors.plusScaled(response, -1, squares.filtering().apply(along(solution), lambda, 1));
        Vectors.addScaled(solution, 1, normal.solve(products(errors, lambda)));
        span.extend(
            List.of(solution),
            own -> NEGLIGIBLE * Vectors.norm(errors) + ROUNDING * Vectors.norm(own));
      }
    }
    return span.size() > before;
  }

  /** (Q - λL)'v. */
  private double[] products(double[] v, double lambda) {
    return Vectors.plusScaled(Vectors.dots(q, v), -lambda, Vectors.dots(l, v));
  }

  private ColumnAndLag along(double[] direction) {
    int length = q.get(0).length;
    return new ColumnAndLag(
        Vectors.combine(length, q, direction), Vectors.combine(length, l, direction));
  }

  /** The sum of squares on the directions so far. Its β is not the model's. */
  SumOfSquares squares() {
    return new SumOfSquares(
        squares.extent(),
        squares.filtering(),
        squares.regressors(),
        span.orthonormalBasis().stream().map(this::along).toList(),
        squares.y(),
        squares.wy());
  }
}
