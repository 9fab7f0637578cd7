package dev.spillover.internal.sparse;

import java.util.Arrays;

/** An undirected graph without loops: each vertex's neighbours, sorted, one list after another. */
public record Graph(int[] start, int[] neighbours) {
  /** The pattern of W + W', for a W with an empty diagonal. */
  public static Graph of(Csr w, Csr transpose) {
    if (w.hasPatternOf(transpose)) {
      return new Graph(w.rowStart(), w.columns());
    }
    int[] start = new int[w.size() + 1];
    int[] neighbours = new int[Math.multiplyExact(2, w.links())];
    for (int row = 0; row < w.size(); row++) {
      start[row + 1] = mergeRow(w, transpose, row, neighbours, start[row]);
    }
    return new Graph(start, Arrays.copyOf(neighbours, start[w.size()]));
  }

  private static int mergeRow(Csr a, Csr b, int row, int[] out, int from) {
    int at = from;
    int i = a.start(row);
    int j = b.start(row);
    while (i < a.end(row) || j < b.end(row)) {
      int left = i < a.end(row) ? a.columns()[i] : Integer.MAX_VALUE;
      int right = j < b.end(row) ? b.columns()[j] : Integer.MAX_VALUE;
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
