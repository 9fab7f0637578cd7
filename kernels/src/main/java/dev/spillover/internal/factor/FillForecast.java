package dev.spillover.internal.factor;

import dev.spillover.internal.sparse.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tells in one search of a graph that it has no small separator, where an ordering would take many
 * times as long to find that out. It says so only of a large graph that, without its best linked
 * vertices, still has a fifth of them at one distance from a vertex, and more than one long cycle
 * for each. Maps fail the first test; trees, and maps with a few far links, fail the second.
 */
public final class FillForecast {
  /**
   * Such a graph leaves a dense front of over an eighth of its vertices, which from here on costs
   * too much.
   */
  private static final int LEAST_VERTICES = 250_000;

  /** A front of so many could be afforded, so they must not be what holds the graph together. */
  private static final int IGNORED_VERTICES = 20_000;

  private static final int STARTS = 8;
  private static final int SAMPLED = 500;
  private static final int UNSEEN = -1;

  private final Graph graph;
  private final int mostDegree;

  /** Each vertex's parent and its ancestor three levels up, side by side for the cache. */
  private final int[] tree;

  private final int[] queue;

  private FillForecast(Graph graph) {
    this.graph = graph;
    mostDegree = usualDegree(graph);
    tree = new int[2 * graph.size()];
    Arrays.fill(tree, UNSEEN);
    queue = new int[graph.size()];
  }

  /** Throws {@link TooMuchFillException} for such a graph. */
  public static void refuse(Graph graph) {
    int size = graph.size();
    if (size >= LEAST_VERTICES && graph.neighbours().length >= 4L * size) {
      FillForecast search = new FillForecast(graph);
      if (IntStream.range(0, STARTS)
          .anyMatch(start -> search.expandsFrom((int) ((start + 0.5) * size / STARTS)))) {
        int front = size / 8;
        TooMuchFillException.requireQuickEnough(
            (double) Double.BYTES * front * front, AssemblyTree.operations(front, 0));
      }
    }
  }

  /** The least degree that no more than the ignored vertices exceed. */
  private static int usualDegree(Graph graph) {
    int[] counts = new int[graph.size()];
    for (int vertex = 0; vertex < counts.length; vertex++) {
      counts[graph.degree(vertex)]++;
    }
    int degree = counts.length - 1;
    for (int above = counts[degree]; above <= IGNORED_VERTICES; above += counts[degree]) {
      degree--;
    }
    return degree;
  }

  private boolean expandsFrom(int start) {
    if (tree[2 * start] != UNSEEN) {
      return false;
    }
    tree[2 * start] = start;
    tree[2 * start + 1] = start;
    queue[0] = start;
    int end = 1;
    int widest = 0;
    long farEnds = 0;
    for (int first = 0, levelEnd = 1; first < end; first = levelEnd, levelEnd = end) {
      widest = Math.max(widest, levelEnd - first);
      for (int at = first; at < levelEnd; at++) {
        int vertex = queue[at];
        int parent = tree[2 * vertex];
        for (int link = graph.start()[vertex]; link < graph.start()[vertex + 1]; link++) {
          int other = graph.neighbours()[link];
          if (tree[2 * other] != UNSEEN) {
            farEnds += areFar(vertex, other) ? 1 : 0;
          } else if (graph.degree(other) <= mostDegree) {
            tree[2 * other] = vertex;
            tree[2 * other + 1] = tree[2 * parent];
            queue[end++] = other;
          }
        }
      }
    }
    // Each link that closes a cycle is seen from both its ends.
    return widest >= graph.size() / 5 && farEnds * shareWithoutTriangle() >= 2.5 * graph.size();
  }

  /**
   * Of a sample of the links. Branches also part early where they run side by side across a map.
   */
  private double shareWithoutTriangle() {
    int[] start = graph.start();
    int[] neighbours = graph.neighbours();
    int links = 0;
    int without = 0;
    for (int vertex = 0; vertex < graph.size(); vertex += graph.size() / SAMPLED) {
      for (int link = start[vertex];
          link < start[vertex + 1] && graph.degree(vertex) <= mostDegree;
          link++) {
        int other = neighbours[link];
        links++;
        without +=
            Arrays.stream(neighbours, start[vertex], start[vertex + 1])
                    .anyMatch(
                        third ->
                            Arrays.binarySearch(neighbours, start[other], start[other + 1], third)
                                >= 0)
                ? 0
                : 1;
      }
    }
    return (double) without / links;
  }

  /** Whether their branches part more than three levels up. They are at most one level apart. */
  private boolean areFar(int one, int other) {
    int first = tree[2 * one + 1];
    int second = tree[2 * other + 1];
    return first != second && tree[2 * first] != second && tree[2 * second] != first;
  }
}
