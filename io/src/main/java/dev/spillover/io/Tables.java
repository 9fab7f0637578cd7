package dev.spillover.io;

import dev.spillover.SpilloverException;
import dev.spillover.Table;
import dev.spillover.internal.read.CsvReader;
import java.nio.file.Path;

/** Reads tables. */
public final class Tables {
  private Tables() {}

  /**
   * Reads delimited text with a header. Its encoding, compression, delimiter and decimal mark are
   * told from its content.
   *
   * @throws SpilloverException if the file cannot be read or is malformed
   */
  public static Table read(Path file) {
    return CsvReader.read(file, name -> true);
  }
}
