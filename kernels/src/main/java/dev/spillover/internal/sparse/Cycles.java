package dev.spillover.internal.sparse;

/** Facts about the cycles of W's links, which fix its extreme eigenvalues without arithmetic. */
public final class Cycles {
  private Cycles() {}

  /** Whether no chain of links returns to its start, so that every eigenvalue is 0. */
  public static boolean isAcyclic(Csr w) {
    int[] incoming = new int[w.size()];
    for (int link = 0; link < w.links(); link++) {
      incoming[w.columns()[link]]++;
    }
    int[] queue = new int[w.size()];
    int queued = 0;
    for (int row = 0; row < w.size(); row++) {
      if (incoming[row] == 0) {
        queue[queued++] = row;
      }
    }
    for (int head = 0; head < queued; head++) {
      for (int link = w.start(queue[head]); link < w.end(queue[head]); link++) {
        if (--incoming[w.columns()[link]] == 0) {
          queue[queued++] = w.columns()[link];
        }
      }
    }
    return queued == w.size();
  }

  /**
   * Whether some component of a symmetric pattern has links but no cycle of odd length. Its
   * eigenvalues come in opposite pairs.
   */
  public static boolean hasBipartiteComponent(Csr w) {
    byte[] colour = new byte[w.size()];
    int[] queue = new int[w.size()];
    for (int seed = 0; seed < w.size(); seed++) {
      if (colour[seed] == 0 && w.end(seed) > w.start(seed) && twoColour(w, seed, colour, queue)) {
        return true;
      }
    }
    return false;
  }

  private static boolean twoColour(Csr w, int seed, byte[] colour, int[] queue) {
    boolean proper = true;
    colour[seed] = 1;
    queue[0] = seed;
    for (int head = 0, queued = 1; head < queued; head++) {
      int row = queue[head];
      for (int link = w.start(row); link < w.end(row); link++) {
        int neighbour = w.columns()[link];
        if (colour[neighbour] == 0) {
          colour[neighbour] = (byte) -colour[row];
          queue[queued++] = neighbour;
        }
        proper &= colour[neighbour] != colour[row];
      }
    }
    return proper;
  }
}
