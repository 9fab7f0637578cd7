package dev.spillover.internal.formula;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/**
 * A column or a function of columns, as it stands in a formula.
 *
 * @param text as written, without spaces
 * @param categorical whether it is written as factor(column)
 */
public record Variable(String text, Expression expression, boolean categorical) {
  public Set<String> columns() {
    Set<String> names = new LinkedHashSet<>();
    expression.collectColumns(names);
    return names;
  }

  /** The column, if this is one alone or its factor. */
  public Optional<String> bareColumn() {
    boolean bare = categorical || !text.endsWith(")");
    return bare && expression instanceof Expression.Name name
        ? Optional.of(name.name())
        : Optional.empty();
  }

  /** What identifies it: {@code x} and {@code `x`} are the same variable. */
  String key() {
    return text.replace("`", "");
  }
}
