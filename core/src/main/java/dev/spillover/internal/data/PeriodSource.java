package dev.spillover.internal.data;

import dev.spillover.internal.parallel.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A panel that is visited one period at a time, in blocks of periods, wherever those live. Jobs and
 * their results are serializable, so that they can go to another machine.
 */
public interface PeriodSource {
  /**
   * Work on one block. It asks for its periods in order, and may start with the one before them.
   */
  interface Job<T> extends Serializable {
    T run(int block, IntFunction<ColumnTable> periods, Workers workers);
  }

  /** For messages. */
  String name();

  /** The periods, in the order of time. */
  List<String> labels();

  /**
   * The first period of each block, and then their number. A block of several has three or more.
   */
  int[] blockStarts();

  /** Each block's result, in order. */
  <T> List<T> forBlocks(Job<T> job, Workers workers);
}
