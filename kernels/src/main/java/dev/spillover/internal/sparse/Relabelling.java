package dev.spillover.internal.sparse;

import dev.spillover.internal.arrays.Csr;
import java.util.Arrays;

/**
 * P W P' in breadth-first order, where neighbours lie close in memory.
 *
 * @param matrix the relabelled matrix, with sorted rows
 * @param original for each of its rows, the row of W that it was
 */
public record Relabelling(Csr matrix, int[] original) {
  private static final int LONGEST_INSERTION_SORT = 48;

  /** The rows of W may be unsorted. W is kept. */
  public static Relabelling breadthFirst(Csr w) {
    int n = w.size();
    int[] original = new int[n];
    int[] label = new int[n];
    Arrays.fill(label, -1);
    Csr relabelled = new Csr(new int[n + 1], new int[w.links()], new double[w.links()]);
    int labelled = 0;
    int seed = 0;
    for (int row = 0; row < n; row++) {
      if (row == labelled) {
        while (label[seed] >= 0) {
          seed++;
        }
        label[seed] = labelled;
        original[labelled++] = seed;
      }
      labelled = copyRow(w, row, relabelled, label, original, labelled);
    }
    for (int row = 0; row < n; row++) {
      sortRow(
          relabelled.columns(), relabelled.values(), relabelled.start(row), relabelled.end(row));
    }
    return new Relabelling(relabelled, original);
  }

  /** Labels the row's new neighbours, and returns how many units then have labels. */
  private static int copyRow(Csr w, int row, Csr out, int[] label, int[] original, int labelled) {
    int count = labelled;
    int at = out.start(row);
    for (int link = w.start(original[row]), end = w.end(original[row]); link < end; link++) {
      int neighbour = w.columns()[link];
      if (label[neighbour] < 0) {
        label[neighbour] = count;
        original[count++] = neighbour;
      }
      out.columns()[at] = label[neighbour];
      out.values()[at++] = w.values()[link];
    }
    out.rowStart()[row + 1] = at;
    return count;
  }

  private static void sortRow(int[] columns, double[] values, int start, int end) {
    if (end - start > LONGEST_INSERTION_SORT) {
      sortLongRow(columns, values, start, end);
      return;
    }
    for (int i = start + 1; i < end; i++) {
      int column = columns[i];
      double value = values[i];
      int at = i;
      for (; at > start && columns[at - 1] > column; at--) {
        columns[at] = columns[at - 1];
        values[at] = values[at - 1];
      }
      columns[at] = column;
      values[at] = value;
    }
  }

  private static void sortLongRow(int[] columns, double[] values, int start, int end) {
    long[] keys = new long[end - start];
    Arrays.setAll(keys, i -> (long) columns[start + i] << 32 | i);
    Arrays.sort(keys);
    double[] unsorted = Arrays.copyOfRange(values, start, end);
    for (int i = 0; i < keys.length; i++) {
      columns[start + i] = (int) (keys[i] >>> 32);
      values[start + i] = unsorted[(int) keys[i]];
    }
  }
}
