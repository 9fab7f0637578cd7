package dev.spillover.internal.read.table;

import dev.spillover.Table;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.read.Input;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Tells a table's format from its content, and reads the wanted columns. */
public final class TableReader {
  /** The starts of files that are well known, but not read. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "ÐÏ\u0011à",
          "an old or encrypted Excel file; save it as xlsx or CSV",
          "<stata_dta>",
          "a Stata file; save it with export delimited",
          "SQLite format 3",
          "a GeoPackage or database; save it as GeoJSON or a shapefile");

  private TableReader() {}

  public static ColumnTable read(Path file, Predicate<String> wanted) {
    return Input.read(file, input -> read(input, wanted));
  }

  /**
   * A panel in CSV or Parquet that outgrows the heap goes to the spool, and comes back streamed.
   */
  public static Table readPanel(
      Path file, Predicate<String> wanted, PanelSpool spool, boolean dynamic) {
    return spool.finish(
        Input.read(file, input -> read(input, wanted, Optional.of(spool))), dynamic);
  }

  public static ColumnTable read(Input input, Predicate<String> wanted) throws IOException {
    return read(input, wanted, Optional.empty());
  }

  private static ColumnTable read(Input input, Predicate<String> wanted, Optional<PanelSpool> spool)
      throws IOException {
    for (Map.Entry<String, String> format : FOREIGN.entrySet()) {
      if (input.head.startsWith(format.getKey())) {
        throw input.error("this is " + format.getValue());
      }
    }
    if (input.head.startsWith("PK\3\4")) {
      return input.asFile(file -> ZipReader.read(input.name, file, wanted));
    }
    if (!input.isText()) {
      if (input.head.startsWith("PAR1")) {
        return input.asFile(file -> ParquetReader.read(input.name, file, wanted, spool));
      }
      if (input.head.startsWith(ShapefileReader.MAGIC)) {
        return ShapefileReader.read(input, wanted);
      }
      if (DbfReader.starts(input.head)) {
        return DbfReader.read(input, wanted, new BitSet());
      }
    }
    if (input.head.replace("\0", "").matches("(?s)[ï»¿þÿ\\s]*\\{\\s*\"[^\"]*\"\\s*:.*")) {
      return GeoJsonReader.read(input, wanted);
    }
    return CsvReader.read(input.name, input.text(), Dialect::of, wanted, spool);
  }
}
