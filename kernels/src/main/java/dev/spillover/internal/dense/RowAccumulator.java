package dev.spillover.internal.dense;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.parallel.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** R in Z = QR for a matrix whose rows come in batches. */
public final class RowAccumulator implements Serializable {
  private final boolean careful;
  private final int batches;

  /** Z'Z so far; or if careful, the columns of R. */
  private List<double[]> state = List.of();

  /**
   * Unless careful it goes by Z'Z, which is quicker but can fail. About so many batches will come.
   */
  public RowAccumulator(boolean careful, int batches) {
    this.careful = careful;
    this.batches = batches;
  }

  public void add(TallMatrix rows, Workers workers) {
    absorb(
        List.of(careful ? BlockedQr.triangle(rows, workers) : Gram.ofBatch(rows, batches, workers)),
        workers);
  }

  public void add(RowAccumulator other, Workers workers) {
    absorb(other.state, workers);
  }

  private void absorb(List<double[]> more, Workers workers) {
    if (state.isEmpty()) {
      state = more;
    } else if (careful) {
      List<double[]> stacked =
          IntStream.range(0, more.size())
              .mapToObj(j -> Vectors.append(state.get(j), more.get(j)))
              .toList();
      state =
          List.of(
              BlockedQr.triangle(TallMatrix.shifted(stacked, new double[stacked.size()]), workers));
    } else {
      state = Vectors.plusScaled(state, 1, more);
    }
  }

  /** The columns of R; or nothing if it was not careful, and Z'Z has lost too many digits. */
  public Optional<List<double[]>> triangle() {
    return careful
        ? Optional.of(state)
        : Optional.ofNullable(
                RowCompression.choleskyIfWellConditioned(state.toArray(new double[0][])))
            .map(List::of);
  }
}
