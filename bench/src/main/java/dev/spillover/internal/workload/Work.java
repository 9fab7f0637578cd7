package dev.spillover.internal.workload;

import java.util.function.Supplier;

/**
 * Work that is ready to run any number of times, and the least that one run must do.
 *
 * @param bytes the memory that it must read and write; 0 if that is not what limits it
 * @param operations the same for its floating-point operations
 */
public record Work(Supplier<Object> run, double bytes, double operations) {
  static Work moving(double bytes, Supplier<Object> run) {
    return new Work(run, bytes, 0);
  }

  static Work computing(double operations, Supplier<Object> run) {
    return new Work(run, 0, operations);
  }
}
