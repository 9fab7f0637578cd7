package dev.spillover.internal.variance;

import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.pass.SparseColumns;
import dev.spillover.internal.sample.Clusters;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The instruments and one group's residuals in the original periods, where most instruments are
 * dummies or their lags.
 */
record SparseScores(SparseColumns instruments, List<List<double[]>> residuals) {
  /** Both are net of the effects. */
  static Optional<SparseScores> of(
      Pass pass,
      List<DescribedColumn> instruments,
      List<DescribedColumn> residuals,
      Workers workers) {
    return SparseColumns.of(pass, instruments, workers)
        .map(
            sparse ->
                new SparseScores(
                    sparse,
                    residuals.stream().map(e -> SparseColumns.values(pass, e, workers)).toList()));
  }

  /** Short columns for each residual times each instrument. */
  Optional<List<double[]>> byRow(Workers workers) {
    return instruments.compressScaled(residuals, workers);
  }

  /** The same for their sums in each group. */
  Optional<List<double[]>> byGroup(Clusters groups, Workers workers) {
    return instruments.compressSums(residuals, groups, workers);
  }

  /**
   * For each residual, its short columns in the instruments' orthonormal basis. Combining these,
   * and not cross-products, keeps the digits of collinear instruments.
   */
  static List<List<double[]>> rotated(
      List<double[]> columns, int residuals, List<double[]> rotation) {
    int count = rotation.size();
    return IntStream.range(0, residuals)
        .mapToObj(
            i ->
                count == 0
                    ? List.<double[]>of()
                    : DenseProducts.combine(
                        columns.get(0).length,
                        columns.subList(i * count, (i + 1) * count),
                        rotation))
        .toList();
  }
}
