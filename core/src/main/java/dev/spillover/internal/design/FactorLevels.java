package dev.spillover.internal.design;

import dev.spillover.internal.data.Column;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.formula.Variable;
import dev.spillover.internal.sample.Rows;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Words;
import java.io.Serializable;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The levels of each column that may be a factor, as they first appear; none if it proves not to
 * be.
 *
 * @param rows how many were looked at
 */
record FactorLevels(Map<String, List<Level>> byColumn, long rows) implements Serializable {
  /** Such as "5%" or "$1,200": a column of these is numbers badly written, and not a factor. */
  private static final Pattern NUMBER_LIKE =
      Pattern.compile("[-+−(]?\\p{Sc}? ?[-+]?\\.?\\d[\\d.,' \\u00a0]*(%|\\)| ?\\p{Sc})?");

  /** A factor's level. Its number is NaN if it is a word. */
  record Level(String label, double number) implements Serializable {
    static Level of(Column column, int row) {
      return new Level(composed(column.label(row)), column.numbers()[row]);
    }

    boolean isWord() {
      return Double.isNaN(number);
    }
  }

  /**
   * The bare columns among these terms that are worth a look, and whether each stands in factor().
   */
  static Map<String, Boolean> candidates(List<Term> terms, Predicate<String> mayHoldWords) {
    Map<String, Boolean> declared = new LinkedHashMap<>();
    for (Variable variable : terms.stream().flatMap(term -> term.variables().stream()).toList()) {
      variable
          .bareColumn()
          .filter(name -> variable.categorical() || mayHoldWords.test(name))
          .ifPresent(name -> declared.merge(name, variable.categorical(), Boolean::logicalOr));
    }
    return declared;
  }

  static FactorLevels in(Rows rows, Map<String, Boolean> candidates) {
    Map<String, List<Level>> found = new HashMap<>();
    candidates.forEach(
        (name, declared) -> {
          Column column = rows.table().column(name);
          boolean factor =
              declared
                  || (Arrays.stream(rows.indices()).allMatch(column::isWord)
                      && !NUMBER_LIKE.matcher(column.label(rows.indices()[0])).matches());
          found.put(
              name,
              factor
                  ? distinct(
                      name, Arrays.stream(rows.indices()).mapToObj(row -> Level.of(column, row)))
                  : List.of());
        });
    return new FactorLevels(found, rows.size());
  }

  /** The same over these rows and later ones. */
  FactorLevels and(FactorLevels later) {
    Map<String, List<Level>> both = new HashMap<>(byColumn);
    both.replaceAll(
        (name, own) ->
            own.isEmpty() || later.of(name).isEmpty()
                ? List.of()
                : distinct(name, Stream.concat(own.stream(), later.of(name).stream())));
    return new FactorLevels(both, rows + later.rows);
  }

  private static List<Level> distinct(String column, Stream<Level> all) {
    List<Level> levels = all.distinct().limit(Limits.COEFFICIENTS + 1).toList();
    if (levels.size() > Limits.COEFFICIENTS) {
      throw ModelFault.TOO_MANY_LEVELS.error(
          column, Words.count(Limits.COEFFICIENTS, "coefficient"));
    }
    return levels;
  }

  /**
   * One spelling for the Unicode forms of a text. Only one with accents or the like has several.
   */
  static String composed(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) >= '\u0300') {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  /** As numbers if all are, and otherwise by their text. Codes such as 1.1 and 1.10 stay apart. */
  NavigableSet<Level> sorted(String column) {
    NavigableSet<Level> sorted =
        new TreeSet<>(
            of(column).stream().anyMatch(Level::isWord)
                ? Comparator.comparing(Level::label)
                : Comparator.<Level>comparingDouble(level -> level.number + 0.0)
                    .thenComparing(
                        level -> level.number == Math.rint(level.number) ? "" : level.label));
    sorted.addAll(of(column));
    return sorted;
  }

  /**
   * R's rule: a factor loses its base level if the rest of its term is in the model. For a main
   * effect that is the constant, which an earlier factor spans too.
   */
  boolean dropsBase(Formula formula, Variable variable, Term term) {
    if (term.variables().size() > 1) {
      return formula.has(term.without(variable));
    }
    return formula.intercept()
        || formula.terms().stream()
            .takeWhile(earlier -> !earlier.is(variable))
            .filter(earlier -> earlier.variables().size() == 1)
            .map(earlier -> earlier.variables().get(0))
            .anyMatch(each -> isFactor(each) || each.kind() == Variable.Kind.TRUTH);
  }

  List<Level> of(String column) {
    return byColumn.getOrDefault(column, List.of());
  }

  /** A column of nothing but words is a factor even without factor(). */
  boolean isFactor(Variable variable) {
    List<Level> levels = variable.bareColumn().map(this::of).orElse(List.of());
    return variable.categorical()
        || (!levels.isEmpty()
            && levels.stream().allMatch(Level::isWord)
            && !NUMBER_LIKE.matcher(levels.get(0).label).matches());
  }
}
