package dev.spillover;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plain dense matrices, to hold the library against. */
final class Dense {
  final double[][] a;

  Dense(double[][] a) {
    this.a = a;
  }

  interface Entry {
    double at(int row, int column);
  }

  static Dense of(int rows, int columns, Entry entry) {
    double[][] a = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        a[i][j] = entry.at(i, j);
      }
    }
    return new Dense(a);
  }

  static Dense identity(int n) {
    return of(n, n, (i, j) -> i == j ? 1 : 0);
  }

  static Dense columns(double[]... columns) {
    return of(columns[0].length, columns.length, (i, j) -> columns[j][i]);
  }

  /** The matrix that the weights apply. */
  static Dense from(Weights w) {
    int n = w.size();
    double[] lags =
        w.lag(
            IntStream.range(0, n * n).mapToDouble(cell -> cell / n == cell % n ? 1 : 0).toArray(),
            n);
    return of(n, n, (i, j) -> lags[j * n + i]);
  }

  int rows() {
    return a.length;
  }

  int width() {
    return a[0].length;
  }

  double[] column(int j) {
    return Stream.of(a).mapToDouble(row -> row[j]).toArray();
  }

  Dense beside(Dense other) {
    return of(
        rows(), width() + other.width(), (i, j) -> j < width() ? a[i][j] : other.a[i][j - width()]);
  }

  Dense transposed() {
    return of(width(), rows(), (i, j) -> a[j][i]);
  }

  Dense scaled(double factor) {
    return of(rows(), width(), (i, j) -> factor * a[i][j]);
  }

  Dense plus(double factor, Dense other) {
    return of(rows(), width(), (i, j) -> a[i][j] + factor * other.a[i][j]);
  }

  /** I - ρ times this. */
  Dense filter(double rho) {
    return identity(rows()).plus(-rho, this);
  }

  Dense times(Dense other) {
    double[][] product = new double[rows()][other.width()];
    for (int i = 0; i < rows(); i++) {
      for (int k = 0; k < width(); k++) {
        for (int j = 0; j < other.width(); j++) {
          product[i][j] += a[i][k] * other.a[k][j];
        }
      }
    }
    return new Dense(product);
  }

  double trace() {
    return IntStream.range(0, rows()).mapToDouble(i -> a[i][i]).sum();
  }

  double sum() {
    return Stream.of(a).flatMapToDouble(Arrays::stream).sum();
  }

  /** The sum of the entries' products. */
  double dot(Dense other) {
    return of(rows(), width(), (i, j) -> a[i][j] * other.a[i][j]).sum();
  }

  Dense inverse() {
    double[][] work = beside(identity(rows())).a;
    eliminate(work);
    return of(rows(), rows(), (i, j) -> work[i][rows() + j]);
  }

  double logDeterminant() {
    return eliminate(scaled(1).a);
  }

  /** The coefficients of y on these columns. */
  Dense regress(Dense y) {
    return transposed().times(this).inverse().times(transposed().times(y));
  }

  Dense residual(Dense y) {
    return y.plus(-1, times(regress(y)));
  }

  /** Gauss-Jordan with row pivoting. Returns the log of the determinant's size. */
  private static double eliminate(double[][] work) {
    double logSum = 0;
    for (int j = 0; j < work.length; j++) {
      int best = j;
      for (int i = j; i < work.length; i++) {
        best = Math.abs(work[i][j]) > Math.abs(work[best][j]) ? i : best;
      }
      double[] row = work[best];
      work[best] = work[j];
      work[j] = row;
      double pivot = row[j];
      logSum += Math.log(Math.abs(pivot));
      Arrays.setAll(row, c -> row[c] / pivot);
      for (int i = 0; i < work.length; i++) {
        double factor = i == j ? 0 : work[i][j];
        for (int c = j; c < row.length && factor != 0; c++) {
          work[i][c] -= factor * row[c];
        }
      }
    }
    return logSum;
  }
}
