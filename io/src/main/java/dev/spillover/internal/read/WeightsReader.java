package dev.spillover.internal.read;

import dev.spillover.SpilloverException;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.io.LinkValues;
import java.nio.file.Path;
import java.util.Optional;

/** Tells a weights file's format from its content, and reads it. */
public final class WeightsReader {
  private WeightsReader() {}

  public static SpatialWeights read(Path file, Optional<LinkValues> meaning) {
    return TextFile.read(
        file,
        (name, text) -> {
          Lines lines = new Lines(name, text);
          WeightsHeader header = WeightsHeader.read(lines);
          Fields fields = new Fields(lines, Fields.BLANK);
          if (!fields.next()) {
            throw new SpilloverException(name + " has a header but no links");
          }
          return fields.count == 3
              ? GwtReader.read(fields, header, meaning)
              : GalReader.read(fields, header);
        });
  }
}
