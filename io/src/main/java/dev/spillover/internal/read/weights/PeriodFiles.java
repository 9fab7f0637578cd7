package dev.spillover.internal.read.weights;

import dev.spillover.SpilloverException;
import dev.spillover.internal.text.ByPeriodMessage;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.WeightsByPeriod;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A path that stands for one file in each period. */
public final class PeriodFiles {
  static final String MARK = "{period}";

  private PeriodFiles() {}

  static boolean isPattern(Path path) {
    return path.toString().contains(MARK);
  }

  /** The files that any path of weights stands for. */
  public static List<Path> of(Path path) {
    return isPattern(path) ? List.copyOf(find(path).values()) : List.of(path);
  }

  static SpatialWeights read(Path pattern, Function<Path, SpatialWeights> reader) {
    String name = String.valueOf(pattern.getFileName());
    Map<String, SpatialWeights> periods = new HashMap<>();
    find(pattern)
        .forEach(
            (period, file) -> {
              try {
                periods.put(period, reader.apply(file));
              } catch (SpilloverException e) {
                // A reader names only the file, which here may be the same in every period's
                // folder.
                throw name.contains(MARK)
                    ? e
                    : InputFault.AT_PLACE.error("in " + file.getParent(), Message.of(e));
              }
            });
    return WeightsByPeriod.of(name.contains(MARK) ? name : pattern.toString(), periods);
  }

  /** They are listed, and not taken from the data, so that a file too many is noticed. */
  private static Map<String, Path> find(Path pattern) {
    Path marked = pattern;
    for (Path above = pattern; above != null && isPattern(above); above = above.getParent()) {
      marked = above;
    }
    String name = String.valueOf(marked.getFileName());
    List<String> parts =
        Stream.of(name.split(Pattern.quote(MARK), -1)).map(Pattern::quote).toList();
    // Hidden files, such as the ._ twins that macOS leaves, are no periods.
    Pattern form =
        Pattern.compile(
            parts.get(0) + "([^.].*)" + String.join("\\1", parts.subList(1, parts.size())));
    Map<String, Path> files = new TreeMap<>();
    for (String entry : namesIn(marked.resolveSibling("."))) {
      Matcher match = form.matcher(entry);
      if (match.matches()) {
        Path file =
            pattern.getFileSystem().getPath(pattern.toString().replace(MARK, match.group(1)));
        if (Files.exists(file)) {
          files.put(match.group(1), file);
        }
      }
    }
    if (files.isEmpty()) {
      throw ByPeriodMessage.NO_FILE_MATCHES.error(pattern.toString(), MARK);
    }
    return files;
  }

  private static List<String> namesIn(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
    } catch (NoSuchFileException | NotDirectoryException e) {
      return List.of();
    } catch (IOException | UncheckedIOException e) {
      throw new SpilloverException("cannot list the files in " + folder, e);
    }
  }
}
