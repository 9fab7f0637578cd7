package dev.spillover.internal.factor;

import dev.spillover.internal.sparse.Graph;
import java.util.Arrays;

/**
 * The graph that is left after some eliminations, in no more space than the original. A node is a
 * variable, not yet eliminated, or an element: the clique that an elimination made. A variable
 * lists its elements and then its variables; an element lists its variables.
 *
 * <p>The search jumps about the graph, so all of a node's fields share half a cache line.
 */
final class QuotientGraph {
  /** Where the node's list starts in the pool. */
  static final int START = 0;

  static final int LENGTH = 1;

  /** How many of a variable's list are elements. */
  static final int ELEMENTS = 2;

  /** How many vertices a variable stands for: 0 once gone, negated while on the boundary. */
  static final int WEIGHT = 3;

  /** A bound on a variable's external degree, or the total weight of an element's variables. */
  static final int DEGREE = 4;

  /** Scratch space, compared with a rising stamp; 0 for an absorbed element. */
  static final int MARK = 5;

  static final int NEXT = 6;
  static final int PREVIOUS = 7;

  /** A node is named by the index of its first field: its vertex shifted left by this. */
  static final int SHIFT = 3;

  static final int NONE = -1;

  final int[] nodes;
  int[] pool;
  int poolEnd;

  private final int vertices;
  private final int[] firstOfDegree;
  private int leastDegree;

  /** Leaves out the vertices with more than {@code mostNeighbours}, whose weight is 0. */
  QuotientGraph(Graph graph, int mostNeighbours) {
    vertices = graph.size();
    nodes = new int[Math.multiplyExact(vertices, 1 << SHIFT)];
    long links = graph.neighbours().length;
    pool = new int[Math.toIntExact(links + links / 2 + 3L * vertices)];
    firstOfDegree = new int[vertices + 1];
    Arrays.fill(firstOfDegree, NONE);
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (graph.degree(vertex) <= mostNeighbours) {
        addVariable(graph, vertex, mostNeighbours);
      }
    }
  }

  private void addVariable(Graph graph, int vertex, int mostNeighbours) {
    int node = vertex << SHIFT;
    nodes[node + START] = poolEnd;
    for (int link = graph.start()[vertex]; link < graph.start()[vertex + 1]; link++) {
      int neighbour = graph.neighbours()[link];
      if (graph.degree(neighbour) <= mostNeighbours) {
        pool[poolEnd++] = neighbour << SHIFT;
      }
    }
    nodes[node + LENGTH] = poolEnd - nodes[node + START];
    nodes[node + WEIGHT] = 1;
    nodes[node + MARK] = 1;
    enqueue(node, nodes[node + LENGTH]);
  }

  void enqueue(int variable, int degree) {
    int first = firstOfDegree[degree];
    nodes[variable + DEGREE] = degree;
    nodes[variable + NEXT] = first;
    nodes[variable + PREVIOUS] = NONE;
    if (first != NONE) {
      nodes[first + PREVIOUS] = variable;
    }
    firstOfDegree[degree] = variable;
    leastDegree = Math.min(leastDegree, degree);
  }

  void dequeue(int variable) {
    int next = nodes[variable + NEXT];
    int previous = nodes[variable + PREVIOUS];
    if (next != NONE) {
      nodes[next + PREVIOUS] = previous;
    }
    if (previous != NONE) {
      nodes[previous + NEXT] = next;
    } else {
      firstOfDegree[nodes[variable + DEGREE]] = next;
    }
  }

  int dequeueLeastDegree() {
    while (firstOfDegree[leastDegree] == NONE) {
      leastDegree++;
    }
    int variable = firstOfDegree[leastDegree];
    dequeue(variable);
    return variable;
  }

  /** Makes room at the pool's end for any one element, by dropping the lists no longer in use. */
  void makeRoom() {
    if (pool.length - poolEnd >= vertices) {
      return;
    }
    int[] compact = new int[pool.length];
    poolEnd = 0;
    for (int node = 0; node < nodes.length; node += 1 << SHIFT) {
      System.arraycopy(pool, nodes[node + START], compact, poolEnd, nodes[node + LENGTH]);
      nodes[node + START] = poolEnd;
      poolEnd += nodes[node + LENGTH];
    }
    pool = compact;
  }

  /** Sets every live mark to 1, so that the stamps can start again. */
  void resetMarks() {
    for (int node = 0; node < nodes.length; node += 1 << SHIFT) {
      nodes[node + MARK] = Math.min(1, nodes[node + MARK]);
    }
  }
}
