package dev.spillover.io;

import dev.spillover.SpilloverException;
import dev.spillover.Weights;
import dev.spillover.internal.read.weights.WeightsReader;
import dev.spillover.internal.text.ByPeriodMessage;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Nulls;
import dev.spillover.internal.text.Wording;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.write.WeightsWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Reads and writes weights. Formats are told from the content, and what is read is not yet
 * normalised.
 */
public final class WeightsFiles {
  private WeightsFiles() {}

  /**
   * Takes the file's values as weights, with a warning if a GWT file's vary, since they may be
   * distances. A path that holds <code>{period}</code> gives {@link Weights#byPeriod weights by
   * period}, from all the files that match it.
   *
   * @throws SpilloverException if the file cannot be read or is malformed
   */
  public static Weights read(Path file) {
    Nulls.refuse(file, "file");
    return WeightsReader.read(file, Optional.empty());
  }

  /** Takes the file's values to have this meaning. */
  public static Weights read(Path file, LinkValues meaning) {
    Nulls.refuse(file, "file");
    Nulls.refuse(meaning, "meaning");
    return WeightsReader.read(file, Optional.of(meaning));
  }

  /**
   * Reads {@link Weights#byPeriod weights by period} from an edge list whose first column has this
   * name and holds the periods.
   *
   * @throws SpilloverException if the file cannot be read, is malformed or has no such column
   */
  public static Weights readByPeriod(Path file, String column, LinkValues meaning) {
    Nulls.refuse(file, "file");
    Nulls.refuse(column, "column");
    Nulls.refuse(meaning, "meaning");
    SpatialWeights weights = WeightsReader.read(file, Optional.of(meaning), Optional.of(column));
    if (!weights.changes()) {
      throw ByPeriodMessage.NO_PERIOD_COLUMN.error(weights.units().source(), Words.quote(column));
    }
    return weights;
  }

  /**
   * Writes the whole file or nothing, as its name ends: .gal, .gwt, .mtx, or .csv for an edge list.
   *
   * @throws SpilloverException if it cannot be written, or the format would lose the links' values
   */
  public static void write(Weights weights, Path file) {
    Nulls.refuse(weights, "weights");
    Nulls.refuse(file, "file");
    WeightsWriter.write(SpatialWeights.of(weights), file);
  }

  /**
   * What other programs could not read if these weights were written to this file, such as ids with
   * blanks in GAL. Nothing is written.
   *
   * @throws SpilloverException if the name is that of no format
   */
  public static List<String> warningsOnWriting(Weights weights, Path file) {
    Nulls.refuse(weights, "weights");
    Nulls.refuse(file, "file");
    return Message.texts(WeightsWriter.warnings(SpatialWeights.of(weights), file), Wording.METHODS);
  }
}
