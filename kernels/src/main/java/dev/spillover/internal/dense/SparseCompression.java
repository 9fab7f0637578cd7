package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Short columns for long ones that are mostly zero, as from a {@link RowAccumulator}. Z'Z costs
 * little, and its Cholesky factor is R. A column whose pivot has lost digits is replaced by its
 * long residual on the earlier ones, which has lost none. If only rounding is left of it, R gains
 * no row.
 */
public final class SparseCompression {
  private static final int BLOCK = 96;
  private static final double ROUNDING = 4e-15;
  private static final int MOST_REFINEMENTS = 3;

  /** The residuals that are kept take at most 256 MB, unless there are only a few. */
  private static final long MOST_RESIDUAL_ENTRIES = 1L << 25;

  private static final int FEW_RESIDUALS = 16;

  private final int rows;
  private final List<SparseColumn> columns;

  /** The columns that are not full, by rows. */
  private final Csr byRow;

  private final Triangle r = new Triangle();

  /** The long column behind each column of R, and its index; or -1 for a residual. */
  private final List<SparseColumn> basis = new ArrayList<>();

  private final int[] origins;
  private int residuals;

  private SparseCompression(int rows, List<SparseColumn> columns) {
    this.rows = rows;
    this.columns = columns;
    origins = new int[columns.size()];
    int count =
        columns.stream().filter(column -> !column.isFull()).mapToInt(SparseColumn::entries).sum();
    int[] from = new int[count];
    int[] to = new int[count];
    double[] values = new double[count];
    for (int j = 0, at = 0; j < columns.size(); j++) {
      SparseColumn column = columns.get(j);
      for (int i = 0; !column.isFull() && i < column.entries(); i++, at++) {
        from[at] = column.row(i);
        to[at] = j;
        values[at] = column.values()[i];
      }
    }
    byRow = Csr.ofEntries(rows, from, to, values, count);
  }

  /**
   * One for each column; or nothing if so many are nearly dependent that a dense QR is the better
   * way.
   */
  public static Optional<List<double[]>> of(
      int rows, List<SparseColumn> columns, boolean withMeans, Workers workers) {
    if (!withMeans) {
      return new SparseCompression(rows, columns)
          .coordinates(workers)
          .map(found -> padded(found, 1));
    }
    double[] ones = Vectors.filled(rows, 1);
    // A large mean would cost a full column its digits, and through it the others.
    double[] means =
        columns.stream()
            .mapToDouble(column -> column.isFull() ? Vectors.mean(column.values()) : 0)
            .toArray();
    List<SparseColumn> all = new ArrayList<>(List.of(SparseColumn.full(ones)));
    for (int j = 0; j < means.length; j++) {
      all.add(
          means[j] == 0
              ? columns.get(j)
              : SparseColumn.full(Vectors.plusScaled(columns.get(j).values(), -means[j], ones)));
    }
    return new SparseCompression(rows, all)
        .coordinates(workers)
        .map(
            found -> {
              List<double[]> own = padded(found, 0).subList(1, found.size());
              IntStream.range(0, means.length)
                  .forEach(j -> own.get(j)[0] += means[j] * found.get(0)[0]);
              return own;
            });
  }

  private static List<double[]> padded(List<double[]> columns, int offset) {
    int length = offset + columns.stream().mapToInt(column -> column.length).max().orElse(0);
    columns.replaceAll(
        column -> {
          double[] whole = new double[length];
          System.arraycopy(column, 0, whole, offset, column.length);
          return whole;
        });
    return columns;
  }

  private Optional<List<double[]>> coordinates(Workers workers) {
    List<double[]> found = new ArrayList<>();
    for (int first = 0; first < columns.size(); first += BLOCK) {
      int start = first;
      List<double[]> products =
          workers.map(Math.min(BLOCK, columns.size() - first), (j, team) -> productsOf(start + j));
      List<double[]> known =
          IntStream.range(0, products.size())
              .mapToObj(j -> withBasis(new double[0], start + j, products.get(j)))
              .toList();
      if (columns.size() > Slab.WIDTH) {
        r.solveTransposed(known);
      } else {
        known.forEach(side -> r.solveTransposed(side, 0));
      }
      for (int j = 0; j < known.size(); j++) {
        workers.stopIfCancelled();
        double[] along =
            r.solveTransposed(
                withBasis(known.get(j), first + j, products.get(j)), known.get(j).length);
        Optional<double[]> own = take(first + j, along, products.get(j)[first + j]);
        if (own.isEmpty()) {
          return Optional.empty();
        }
        found.add(own.get());
      }
    }
    return Optional.of(found);
  }

  /** Those of column j with itself and the earlier ones. */
  private double[] productsOf(int j) {
    SparseColumn column = columns.get(j);
    double[] products = new double[j + 1];
    for (int i = 0; i <= j; i++) {
      if (column.isFull()) {
        products[i] = columns.get(i).dot(column.values());
      } else if (columns.get(i).isFull()) {
        products[i] = column.dot(columns.get(i).values());
      }
    }
    for (int i = 0; !column.isFull() && i < column.entries(); i++) {
      int row = column.row(i);
      for (int at = byRow.start(row); at < byRow.end(row) && byRow.columns()[at] <= j; at++) {
        products[byRow.columns()[at]] += column.values()[i] * byRow.values()[at];
      }
    }
    return products;
  }

  /** These first entries, and then column j's products with the rest of the basis. */
  private double[] withBasis(double[] first, int j, double[] products) {
    double[] all = Arrays.copyOf(first, r.size());
    for (int i = first.length; i < all.length; i++) {
      all[i] = origins[i] < 0 ? columns.get(j).dot(basis.get(i).values()) : products[origins[i]];
    }
    return all;
  }

  /** Column j's short column, from its coordinates in the basis so far and its sum of squares. */
  private Optional<double[]> take(int j, double[] coordinates, double squares) {
    SparseColumn rest = columns.get(j);
    double[] along = coordinates;
    double[] total = coordinates.clone();
    double left = squares;
    for (int round = 0; round <= MOST_REFINEMENTS; round++) {
      double pivot = left - Vectors.dot(along, along);
      // The pivot is known only to the rounding of what it is the difference of.
      if (Math.abs(pivot) + ROUNDING * left <= ROUNDING * ROUNDING * squares) {
        return Optional.of(total);
      }
      if (pivot >= RowAccumulator.SMALLEST_PIVOT * left) {
        double[] column = Vectors.append(along, Math.sqrt(pivot));
        origins[r.size()] = round == 0 ? j : -1;
        residuals += round == 0 ? 0 : 1;
        basis.add(rest);
        r.add(column);
        return Optional.of(round == 0 ? column : Vectors.append(total, Math.sqrt(pivot)))
            .filter(any -> residuals <= Math.max(FEW_RESIDUALS, MOST_RESIDUAL_ENTRIES / rows));
      }
      double[] residual = residual(rest, r.solve(along.clone()));
      rest = SparseColumn.full(residual);
      left = rest.dot(residual);
      along =
          r.solveTransposed(basis.stream().mapToDouble(each -> each.dot(residual)).toArray(), 0);
      Vectors.addScaled(total, 1, along);
    }
    return Optional.empty();
  }

  private double[] residual(SparseColumn column, double[] coefficients) {
    double[] residual = new double[rows];
    column.addTo(residual, 1);
    for (int i = 0; i < coefficients.length; i++) {
      basis.get(i).addTo(residual, -coefficients[i]);
    }
    return residual;
  }
}
