package dev.spillover.internal.design;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Csr;
import dev.spillover.internal.sparse.Kronecker;
import dev.spillover.internal.sparse.Permutations;
import dev.spillover.internal.sparse.SparseProducts;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.weights.Network;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One W, acting on columns in the order of a fit's observations. It remembers the columns that it
 * has lagged, so the lag of the same array is the same array.
 */
public final class Lag {
  private final String source;
  private final Network network;

  /** The network's inner row for each observation, and the reverse; null if they are the same. */
  private final int @Nullable [] innerRows;

  private final int @Nullable [] observations;
  private final IdentityHashMap<double[], double[]> lagged = new IdentityHashMap<>();

  Lag(String source, Network network, int @Nullable [] innerRows) {
    this.source = source;
    this.network = network;
    this.innerRows = innerRows;
    observations = innerRows == null ? null : Permutations.invert(innerRows);
  }

  public Network network() {
    return network;
  }

  public String describe() {
    return source + ": " + network.describe();
  }

  public double[] of(double[] column, Workers workers) {
    return of(List.of(column), workers).get(0);
  }

  /** W times each column. Callers must not change the results. */
  public List<double[]> of(List<double[]> columns, Workers workers) {
    List<double[]> fresh =
        columns.stream().distinct().filter(column -> !lagged.containsKey(column)).toList();
    List<double[]> lags = times(fresh, false, workers);
    for (int j = 0; j < fresh.size(); j++) {
      lagged.put(fresh.get(j), lags.get(j));
    }
    return columns.stream().map(column -> Objects.requireNonNull(lagged.get(column))).toList();
  }

  /** W or W' times each column, without remembering it. */
  public List<double[]> times(List<double[]> columns, boolean transposed, Workers workers) {
    return Kronecker.multiply(matrix(transposed), observations, columns, workers);
  }

  /** W X, or W'X. */
  public Panel times(Panel x, boolean transposed, Workers workers) {
    return inInnerOrder(x, inner -> SparseProducts.multiply(matrix(transposed), inner, workers));
  }

  /** The same solves, on panels in the order of the observations. */
  public Resolvent reordered(Resolvent inner) {
    return (b, transposed, tolerance, workers) ->
        inInnerOrder(b, rows -> inner.solve(rows, transposed, tolerance, workers));
  }

  /** For each observation, the sum of the squares in its row and its column of W. */
  public double[] squaredLinks() {
    Csr w = matrix(false);
    double[] sums = new double[w.size()];
    for (int row = 0; row < sums.length; row++) {
      for (int link = w.start(row); link < w.end(row); link++) {
        double square = w.values()[link] * w.values()[link];
        sums[row] += square;
        sums[w.columns()[link]] += square;
      }
    }
    return innerRows == null ? sums : Vectors.gather(sums, innerRows);
  }

  private Csr matrix(boolean transposed) {
    return transposed ? network.operator().transpose() : network.operator().matrix();
  }

  private Panel inInnerOrder(Panel x, UnaryOperator<Panel> operation) {
    return innerRows == null || observations == null
        ? operation.apply(x)
        : operation.apply(x.gatherRows(observations)).gatherRows(innerRows);
  }
}
