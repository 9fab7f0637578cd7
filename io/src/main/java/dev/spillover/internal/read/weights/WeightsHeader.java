package dev.spillover.internal.read.weights;

import dev.spillover.SpilloverException;
import dev.spillover.internal.read.Lines;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The first line of a GAL or GWT file: {@code n}, or {@code flag n layer idColumn}. */
record WeightsHeader(int units, Optional<String> idColumn) {
  private static final Pattern FORM = Pattern.compile("(?:[01]\\s+)?(\\d{1,10})(?:\\s+(\\S.*))?");

  /** What writers put where they know no column. */
  private static final Set<String> NO_COLUMN = Set.of("na", "null", "none", "unknown");

  static WeightsHeader read(Lines lines) throws IOException {
    String text = "";
    while (text.isEmpty()) {
      if (!lines.next()) {
        throw new SpilloverException(lines.name() + " is empty");
      }
      text = lines.text().strip();
    }
    Matcher header = FORM.matcher(text);
    boolean flagged = text.matches("[01]\\s+\\d.*");
    if (!header.matches() || (!flagged && header.group(2) != null)) {
      throw lines.error(
          "a GAL or GWT file starts with 'n' or '0 n layer idColumn', not " + Words.quote(text));
    }
    long units = Long.parseLong(header.group(1));
    if (units > Limits.ROWS) {
      throw lines.error(
          "the header counts more than the limit of " + Words.count(Limits.ROWS, "unit"));
    }
    return new WeightsHeader(
        (int) units, Optional.ofNullable(header.group(2)).flatMap(WeightsHeader::lastName));
  }

  /** The layer may hold blanks, so the column is the last word, or the last text in quotes. */
  private static Optional<String> lastName(String layerAndColumn) {
    int end = layerAndColumn.length();
    boolean quoted = layerAndColumn.endsWith("\"");
    int before =
        quoted
            ? layerAndColumn.lastIndexOf('"', end - 2)
            : layerAndColumn.replace('\t', ' ').lastIndexOf(' ');
    return before <= 0
        ? Optional.empty()
        : Optional.of(layerAndColumn.substring(before + 1, quoted ? end - 1 : end))
            .filter(name -> !NO_COLUMN.contains(name.toLowerCase(Locale.ROOT)));
  }
}
