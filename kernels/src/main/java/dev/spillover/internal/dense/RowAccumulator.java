package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Short columns with the inner products of a matrix Z whose rows come in batches: the columns of R
 * in [1, Z] = QR. Entry 0 of a short column carries its mean, or is zero if means are not wanted.
 */
public final class RowAccumulator implements Serializable {
  /** A Cholesky pivot this far below its diagonal entry has lost four digits. */
  static final double SMALLEST_PIVOT = 1e-4;

  private static final int SAMPLED_ROWS = 15;

  private final boolean careful;
  private final int batches;
  private final boolean withMeans;

  /** Z'Z so far; or if careful, the columns of R. With means, both are of [1, Z - shifts]. */
  private List<double[]> state = List.of();

  private double[] shifts = {};

  /**
   * Unless careful it goes by Z'Z, which is quicker but can fail. About so many batches will come.
   */
  public RowAccumulator(boolean careful, int batches, boolean withMeans) {
    this.careful = careful || batches == 1;
    this.batches = batches;
    this.withMeans = withMeans;
  }

  public void add(TallMatrix rows, Workers workers) {
    if (rows.rows() == 0) {
      return;
    }
    if (withMeans && state.isEmpty()) {
      shifts = typicalRow(rows);
    }
    TallMatrix z = withMeans ? shiftedAfterOnes(rows) : rows;
    if (!careful) {
      absorb(List.of(Gram.ofBatch(z, batches, workers)), workers);
      return;
    }
    // A lone batch is still at hand if the quick way fails.
    Optional<List<double[]>> quick =
        batches == 1 ? cholesky(List.of(Gram.of(z, workers))) : Optional.empty();
    absorb(quick.orElseGet(() -> List.of(BlockedQr.triangle(z, workers))), workers);
  }

  /** Takes in another's rows, and leaves it unusable. */
  public void add(RowAccumulator other, Workers workers) {
    if (state.isEmpty()) {
      shifts = other.shifts;
    } else if (withMeans && !other.state.isEmpty()) {
      other.moveShifts(shifts);
    }
    absorb(other.state, workers);
  }

  /** Any value near a column's mean keeps its digits, and a median leaves a constant exactly 0. */
  private static double[] typicalRow(TallMatrix rows) {
    List<double[]> sampled = new ArrayList<>();
    for (long i = 0; i < SAMPLED_ROWS; i++) {
      double[] row = new double[rows.columns()];
      rows.copyRows((int) (i * rows.rows() / SAMPLED_ROWS), 1, row, row.length);
      sampled.add(row);
    }
    List<double[]> columns = Vectors.transpose(sampled);
    columns.forEach(Arrays::sort);
    return columns.stream().mapToDouble(column -> column[SAMPLED_ROWS / 2]).toArray();
  }

  private TallMatrix shiftedAfterOnes(TallMatrix rows) {
    double[] by = shifts;
    return new TallMatrix(
        rows.rows(),
        by.length + 1,
        (first, count, block, width) -> {
          rows.copyRows(first, count, block, width);
          for (int at = 0; at < count * width; at += width) {
            for (int j = by.length; j > 0; j--) {
              block[at + j] = block[at + j - 1] - by[j - 1];
            }
            block[at] = 1;
          }
        });
  }

  private void moveShifts(double[] target) {
    double[] steps = Vectors.append(new double[1], Vectors.plusScaled(shifts, -1, target));
    for (int j = 1; j < steps.length; j++) {
      Vectors.addScaled(state.get(j), steps[j], state.get(0));
    }
    if (!careful) {
      state.forEach(column -> Vectors.addScaled(column, column[0], steps));
    }
  }

  private void absorb(List<double[]> more, Workers workers) {
    if (state.isEmpty() || more.isEmpty()) {
      state = more.isEmpty() ? state : more;
    } else if (careful) {
      List<double[]> stacked =
          IntStream.range(0, more.size())
              .mapToObj(j -> Vectors.append(state.get(j), more.get(j)))
              .toList();
      state = List.of(BlockedQr.triangle(TallMatrix.of(stacked), workers));
    } else {
      state = Vectors.plusScaled(state, 1, more);
    }
  }

  /**
   * One for each column of Z; or nothing if it was not careful, and Z'Z has lost too many digits.
   */
  public Optional<List<double[]>> shortColumns() {
    return (careful ? Optional.of(state) : cholesky(state))
        .map(
            r ->
                withMeans
                    ? IntStream.range(0, shifts.length)
                        .mapToObj(j -> Vectors.plusScaled(r.get(j + 1), shifts[j], r.get(0)))
                        .toList()
                    : r.stream().map(column -> Vectors.append(new double[1], column)).toList());
  }

  /** The columns of R, if it keeps enough digits. */
  private static Optional<List<double[]>> cholesky(List<double[]> gram) {
    double[][] r = new double[gram.size()][gram.size()];
    for (int j = 0; j < r.length; j++) {
      double[] products = gram.get(j);
      for (int i = 0; i < j; i++) {
        r[j][i] = r[i][i] == 0 ? 0 : (products[i] - Vectors.dot(r[i], r[j])) / r[i][i];
      }
      double pivot = products[j] - Vectors.dot(r[j], r[j]);
      if (pivot < SMALLEST_PIVOT * products[j]) {
        return Optional.empty();
      }
      r[j][j] = Math.sqrt(pivot);
    }
    return Optional.of(List.of(r));
  }
}
