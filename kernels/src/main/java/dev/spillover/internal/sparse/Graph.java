package dev.spillover.internal.sparse;

import dev.spillover.internal.arrays.Csr;
import java.util.Arrays;
import java.util.List;

/** An undirected graph without loops: each vertex's neighbours, sorted, one list after another. */
public record Graph(int[] start, int[] neighbours) {
  /** The union of some patterns with empty diagonals, among which is each one's transpose. */
  public static Graph of(List<Csr> matrices) {
    return matrices.stream()
        .map(w -> new Graph(w.rowStart(), w.columns()))
        .reduce(Graph::union)
        .orElseThrow();
  }

  private Graph union(Graph other) {
    if (Arrays.equals(start, other.start) && Arrays.equals(neighbours, other.neighbours)) {
      return this;
    }
    int[] starts = new int[start.length];
    int[] merged = new int[Math.addExact(neighbours.length, other.neighbours.length)];
    for (int vertex = 0; vertex < size(); vertex++) {
      starts[vertex + 1] = merge(other, vertex, merged, starts[vertex]);
    }
    return new Graph(starts, Arrays.copyOf(merged, starts[size()]));
  }

  private int merge(Graph other, int vertex, int[] out, int from) {
    int at = from;
    int i = start[vertex];
    int j = other.start[vertex];
    while (i < start[vertex + 1] || j < other.start[vertex + 1]) {
      int left = i < start[vertex + 1] ? neighbours[i] : Integer.MAX_VALUE;
      int right = j < other.start[vertex + 1] ? other.neighbours[j] : Integer.MAX_VALUE;
      out[at++] = Math.min(left, right);
      i += left <= right ? 1 : 0;
      j += right <= left ? 1 : 0;
    }
    return at;
  }

  public int size() {
    return start.length - 1;
  }

  public int degree(int vertex) {
    return start[vertex + 1] - start[vertex];
  }
}
