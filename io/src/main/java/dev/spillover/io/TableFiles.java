package dev.spillover.io;

import dev.spillover.SpilloverException;
import dev.spillover.Table;
import dev.spillover.internal.read.table.TableReader;
import java.nio.file.Path;

/** Reads tables. */
public final class TableFiles {
  private TableFiles() {}

  /**
   * Reads delimited text with a header, xlsx, DBF, Parquet, a shapefile or GeoJSON. The format,
   * encoding, compression and dialect are told from the content. A map keeps its shapes, for {@link
   * dev.spillover.Neighbours}.
   *
   * @throws SpilloverException if the file cannot be read or is malformed
   */
  public static Table read(Path file) {
    return TableReader.read(file, name -> true);
  }
}
