package dev.spillover.internal.effects;

import dev.spillover.internal.data.Column;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The estimates for one absorbed set.
 *
 * @param observations for each level, the first observation that has it
 */
public record AbsorbedEffects(int[] observations, double[] values) {
  /**
   * Under each level's cells in these columns, in the table's order. {@code rows} has each
   * observation's.
   */
  public Map<String, Double> byLabel(List<Column> columns, int[] rows) {
    Map<String, Double> labelled = new LinkedHashMap<>();
    IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingInt(level -> rows[observations[level]]))
        .forEachOrdered(
            level ->
                labelled.put(
                    columns.stream()
                        .map(column -> label(column, rows[observations[level]], columns.size() > 1))
                        .collect(Collectors.joining(":")),
                    values[level]));
    return Collections.unmodifiableMap(labelled);
  }

  /** Backticks keep a:b with c apart from a with b:c. */
  private static String label(Column column, int row, boolean joined) {
    String text = column.label(row);
    return joined && text.contains(":") ? "`" + text + "`" : text;
  }
}
