package dev.spillover.internal.sparse;

import dev.spillover.internal.arrays.Csr;

/** Facts about the cycles of W's links, which fix its extreme eigenvalues without arithmetic. */
public final class Cycles {
  private Cycles() {}

  /**
   * W without the links that lie on no cycle. It has W's eigenvalues and W's traces of powers, but
   * not the long one-way chains that make iterations see eigenvalues where there are none.
   */
  public static Csr linksOnCycles(Csr w, Csr transpose) {
    int[] component = strongComponents(w, transpose);
    Csr kept = new Csr(new int[w.size() + 1], new int[w.links()], new double[w.links()]);
    int count = 0;
    for (int row = 0; row < w.size(); row++) {
      for (int link = w.start(row); link < w.end(row); link++) {
        if (component[w.columns()[link]] == component[row]) {
          kept.columns()[count] = w.columns()[link];
          kept.values()[count++] = w.values()[link];
        }
      }
      kept.rowStart()[row + 1] = count;
    }
    return count == w.links() ? w : kept;
  }

  /** Kosaraju's method: search the transpose, from the last unit that a search of W finished. */
  private static int[] strongComponents(Csr w, Csr transpose) {
    int[] finished = finishingOrder(w);
    int[] component = new int[w.size()];
    int[] queue = new int[w.size()];
    for (int rank = w.size(); rank > 0; rank--) {
      int queued = 0;
      if (component[finished[rank - 1]] == 0) {
        component[finished[rank - 1]] = rank;
        queue[queued++] = finished[rank - 1];
      }
      for (int head = 0; head < queued; head++) {
        for (int link = transpose.start(queue[head]); link < transpose.end(queue[head]); link++) {
          int source = transpose.columns()[link];
          if (component[source] == 0) {
            component[source] = rank;
            queue[queued++] = source;
          }
        }
      }
    }
    return component;
  }

  private static int[] finishingOrder(Csr w) {
    int[] finished = new int[w.size()];
    int[] nextLink = w.rowStart().clone();
    boolean[] reached = new boolean[w.size()];
    int[] path = new int[w.size()];
    for (int seed = 0, done = 0; seed < w.size(); seed++) {
      int depth = reached[seed] ? 0 : 1;
      reached[seed] = true;
      path[0] = seed;
      while (depth > 0) {
        int unit = path[depth - 1];
        if (nextLink[unit] == w.end(unit)) {
          finished[done++] = path[--depth];
        } else if (!reached[w.columns()[nextLink[unit]++]]) {
          path[depth] = w.columns()[nextLink[unit] - 1];
          reached[path[depth++]] = true;
        }
      }
    }
    return finished;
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
