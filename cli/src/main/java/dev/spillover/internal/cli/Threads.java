package dev.spillover.internal.cli;

import dev.spillover.internal.text.Limits;
import picocli.CommandLine.Option;

/** The flag that every command which computes has. */
final class Threads {
  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 40,
      description = "Default: all processors. The results do not depend on it.")
  private int count = Runtime.getRuntime().availableProcessors();

  int count() {
    return Limits.threads(count);
  }
}
