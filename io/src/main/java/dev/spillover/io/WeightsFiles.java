package dev.spillover.io;

import dev.spillover.SpilloverException;
import dev.spillover.Weights;
import dev.spillover.internal.read.WeightsReader;
import java.nio.file.Path;
import java.util.Optional;

/** Reads GAL and GWT files, told apart by their content. The result is not yet normalised. */
public final class WeightsFiles {
  private WeightsFiles() {}

  /**
   * Takes the file's values as weights, with a warning if they vary, since they may be distances.
   *
   * @throws SpilloverException if the file cannot be read or is malformed
   */
  public static Weights read(Path file) {
    return WeightsReader.read(file, Optional.empty());
  }

  /** Takes the file's values to have this meaning. */
  public static Weights read(Path file, LinkValues meaning) {
    return WeightsReader.read(file, Optional.of(meaning));
  }
}
