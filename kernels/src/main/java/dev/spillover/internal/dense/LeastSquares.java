package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * X = QR for short columns, grown one column at a time. A few go by Gram-Schmidt done twice, and
 * many by {@link Reflections}.
 */
public final class LeastSquares {
  /** From this many columns on, the cube of their number begins to count. */
  public static final int WIDE = 128;

  /** Beside reflections, only as many as have been asked for. */
  private final List<double[]> q = new ArrayList<>();

  private Triangle r = new Triangle();
  private @Nullable Reflections reflections;
  private int length;

  /** The columns must be linearly independent. They are kept. */
  public static LeastSquares on(List<double[]> columns) {
    LeastSquares regression = new LeastSquares();
    if (columns.size() < WIDE) {
      columns.forEach(regression::add);
    } else {
      regression.extend(columns, any -> -1);
    }
    return regression;
  }

  /** The number of columns. */
  public int size() {
    return r.size();
  }

  /** Appends a column that the earlier ones do not span. */
  public void add(double[] column) {
    if (reflections != null || size() + 1 >= WIDE) {
      extend(List.of(column), any -> -1);
      return;
    }
    double[] coordinates = new double[size() + 1];
    append(project(column, coordinates), coordinates);
  }

  private void append(double[] direction, double[] coordinates) {
    double norm = Vectors.norm(direction);
    coordinates[size()] = norm;
    Vectors.scale(direction, 1 / norm);
    q.add(direction);
    r.add(coordinates);
  }

  /**
   * Appends each column in turn, unless the norm of its residual is negligible for it. It returns
   * those that it added.
   */
  public BitSet extend(List<double[]> columns, ToDoubleFunction<double[]> negligible) {
    if (!columns.isEmpty() && (reflections != null || size() + columns.size() >= WIDE)) {
      length = columns.get(0).length;
      return widened().extend(columns, negligible, r);
    }
    BitSet added = new BitSet();
    for (int j = 0; j < columns.size(); j++) {
      double[] coordinates = new double[size() + 1];
      double[] direction = project(columns.get(j), coordinates);
      if (!(Vectors.norm(direction) <= negligible.applyAsDouble(columns.get(j)))) {
        append(direction, coordinates);
        added.set(j);
      }
    }
    return added;
  }

  private Reflections widened() {
    if (reflections == null) {
      List<double[]> columns =
          IntStream.range(0, size())
              .mapToObj(j -> Vectors.combine(length, q, r.column(j)))
              .toList();
      q.clear();
      r = new Triangle();
      reflections = new Reflections();
      for (double[] column : columns) {
        reflections.extend(List.of(column), any -> -1, r);
      }
    }
    return reflections;
  }

  /** The columns of Q, which the caller must not change. */
  public List<double[]> orthonormalBasis() {
    while (q.size() < size()) {
      q.add(basisVector(q.size()));
    }
    return q;
  }

  /** One of those, without keeping them all. */
  public double[] basisVector(int j) {
    return reflections == null ? q.get(j) : reflections.back(unit(j, length));
  }

  private static double[] unit(int j, int length) {
    double[] unit = new double[length];
    unit[j] = 1;
    return unit;
  }

  /** Q'y. */
  public double[] coordinates(double[] y) {
    return reflections == null ? Vectors.dots(q, y) : Arrays.copyOf(reflections.forth(y), size());
  }

  public double[] residual(double[] y) {
    if (reflections == null) {
      return project(y, new double[size()]);
    }
    double[] turned = reflections.forth(y);
    Arrays.fill(turned, 0, size(), 0);
    return reflections.back(turned);
  }

  public double sumOfSquares(double[] y) {
    double[] residual = residual(y);
    return Vectors.dot(residual, residual);
  }

  public double[] coefficients(double[] y) {
    return r.solve(refinedCoordinates(y));
  }

  /** Those of each of several responses. */
  public List<double[]> coefficients(Stream<double[]> responses) {
    return r.solve(responses.map(this::refinedCoordinates).toList());
  }

  private double[] refinedCoordinates(double[] y) {
    if (reflections != null) {
      return coordinates(y);
    }
    double[] coordinates = new double[size()];
    project(y, coordinates);
    return coordinates;
  }

  /** The columns of the inverse of R. X times column j is the j-th orthonormal basis vector. */
  public List<double[]> inverseTriangle() {
    List<double[]> identity = new ArrayList<>();
    for (int j = 0; j < size(); j++) {
      identity.add(unit(j, size()));
    }
    return r.solve(identity);
  }

  /** The inverse of X'X, times a scale. */
  public double[][] inverseGram(double scale) {
    double[][] inverse;
    if (reflections == null) {
      inverse = new double[size()][size()];
      for (double[] column : inverseTriangle()) {
        for (int i = 0; i < inverse.length; i++) {
          Vectors.addScaled(inverse[i], column[i], column);
        }
      }
    } else {
      inverse =
          size() == 0 ? new double[0][] : DenseProducts.inner(Vectors.transpose(inverseTriangle()));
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
}
