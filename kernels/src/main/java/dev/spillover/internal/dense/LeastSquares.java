package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.List;

/** X = QR for a few short columns, grown one column at a time by Gram-Schmidt done twice. */
public final class LeastSquares {
  private final List<double[]> q = new ArrayList<>();
  private final List<double[]> r = new ArrayList<>();

  /** The columns must be linearly independent. They are kept. */
  public static LeastSquares on(List<double[]> columns) {
    LeastSquares regression = new LeastSquares();
    columns.forEach(regression::add);
    return regression;
  }

  /** Appends a column that the earlier ones do not span. */
  public void add(double[] column) {
    double[] coordinates = new double[q.size() + 1];
    double[] direction = project(column, coordinates);
    double length = Vectors.norm(direction);
    coordinates[q.size()] = length;
    Vectors.scale(direction, 1 / length);
    q.add(direction);
    r.add(coordinates);
  }

  /** The columns of Q, which the caller must not change. */
  public List<double[]> orthonormalBasis() {
    return q;
  }

  public double[] residual(double[] y) {
    return project(y, new double[q.size()]);
  }

  public double sumOfSquares(double[] y) {
    double[] residual = residual(y);
    return Vectors.dot(residual, residual);
  }

  public double[] coefficients(double[] y) {
    double[] coordinates = new double[q.size()];
    project(y, coordinates);
    return solveTriangle(coordinates);
  }

  /** The columns of the inverse of R. X times column j is the j-th orthonormal basis vector. */
  public List<double[]> inverseTriangle() {
    List<double[]> inverse = new ArrayList<>();
    for (int j = 0; j < q.size(); j++) {
      double[] unit = new double[q.size()];
      unit[j] = 1;
      inverse.add(solveTriangle(unit));
    }
    return inverse;
  }

  /** The inverse of X'X, times a scale. */
  public double[][] inverseGram(double scale) {
    double[][] inverse = new double[q.size()][q.size()];
    for (double[] column : inverseTriangle()) {
      for (int i = 0; i < inverse.length; i++) {
        Vectors.addScaled(inverse[i], column[i], column);
      }
    }
    for (double[] row : inverse) {
      Vectors.scale(row, scale);
    }
    return inverse;
  }

  private double[] project(double[] y, double[] coordinates) {
    double[] rest = y.clone();
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < q.size(); j++) {
        double along = Vectors.dot(q.get(j), rest);
        Vectors.addScaled(rest, -along, q.get(j));
        coordinates[j] += along;
      }
    }
    return rest;
  }

  private double[] solveTriangle(double[] b) {
    for (int j = b.length - 1; j >= 0; j--) {
      double[] column = r.get(j);
      b[j] /= column[j];
      for (int i = 0; i < j; i++) {
        b[i] -= column[i] * b[j];
      }
    }
    return b;
  }
}
