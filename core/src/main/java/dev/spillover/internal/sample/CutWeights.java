package dev.spillover.internal.sample;

import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The links among some units, as the full W between two diagonal matrices, so that no period needs
 * a copy. Rows are normalised after the cut; any other normalisation keeps the full W's values.
 *
 * @param scales of the rows; 0 for a unit that is cut off
 */
public record CutWeights(LagOperator full, BitSet kept, double[] scales) {
  public static CutWeights of(LagOperator full, BitSet kept, Workers workers) {
    double[] scales = new double[full.size()];
    kept.stream().forEach(unit -> scales[unit] = 1);
    if (full.isRowNormalised()) {
      double[] sums = full.times(scales, false, workers);
      for (int unit = 0; unit < sums.length; unit++) {
        scales[unit] = sums[unit] == 0 ? 0 : scales[unit] / sums[unit];
      }
    }
    return new CutWeights(full, kept, scales);
  }

  /** As {@link LagOperator#times}, for an x that is zero where a unit is cut off. */
  public void times(RowMatrix x, boolean transposed, RowMatrix out, Workers workers) {
    full.times(
        transposed ? x.scaleRows(scales, false, x.zerosLike()) : x, transposed, out, workers);
    if (!transposed) {
      out.scaleRows(scales, false, out);
      return;
    }
    for (int unit = kept.nextClearBit(0); unit < out.rows(); unit = kept.nextClearBit(unit + 1)) {
      Arrays.fill(out.data(), unit * out.width(), (unit + 1) * out.width(), 0);
    }
  }
}
