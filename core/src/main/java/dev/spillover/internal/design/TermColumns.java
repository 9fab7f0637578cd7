package dev.spillover.internal.design;

import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.formula.Variable;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns a formula's terms into named columns on a sample. */
public final class TermColumns {
  /** Such as "5%" or "$1,200": a column of these is numbers badly written, and not a factor. */
  private static final Pattern NUMBER_LIKE =
      Pattern.compile("[-+−(]?\\p{Sc}? ?[-+]?\\.?\\d[\\d.,' \\u00a0]*(%|\\)| ?\\p{Sc})?");

  record Named(String name, double[] values) {}

  private final Formula formula;
  private final Sample sample;

  /** Whether the intercept, or a factor with all its levels, already spans the constant. */
  private boolean constantSpanned;

  TermColumns(Formula formula, Sample sample) {
    this.formula = formula;
    this.sample = sample;
    constantSpanned = formula.intercept();
  }

  /** The terms must be asked for in the formula's order. */
  List<Named> of(Term term) {
    List<Named> columns = List.of();
    for (Variable variable : term.variables()) {
      List<Named> own =
          isFactor(variable)
              ? dummies(variable, term)
              : List.of(new Named(variable.text(), numbers(variable)));

      requireFew(term.name(), (long) Math.max(1, columns.size()) * own.size());
      columns = columns.isEmpty() ? own : products(columns, own);
    }
    columns.forEach(column -> requireModerate(column.name, column.values));
    return columns;
  }

  double[] response() {
    double[] values = numbers(formula.response());
    requireModerate(formula.response().text(), values);
    return values;
  }

  private double[] numbers(Variable variable) {
    double[] values =
        variable
            .expression()
            .evaluate(
                name -> Vectors.gather(sample.table().numericColumn(name).numbers(), sample.rows()),
                sample.size());
    int first = -1;
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i]) && (first < 0 || sample.rows()[i] < sample.rows()[first])) {
        first = i;
      }
    }
    if (first >= 0) {
      int row = sample.rows()[first];
      throw new SpilloverException(
          sample.place(row)
              + ": "
              + variable.text()
              + " is not a finite number where "
              + variable.columns().stream()
                  .map(name -> name + " is " + sample.table().column(name).label(row))
                  .collect(Collectors.joining(" and "))
              + "; correct the value or change the formula");
    }
    return values;
  }

  private static void requireModerate(String name, double[] values) {
    double largest = Vectors.largest(values);
    if (!Limits.isModerate(largest)) {
      throw new SpilloverException(
          "the values of "
              + name
              + " reach "
              + largest
              + " in size, outside the limits of "
              + 1 / Limits.MAGNITUDE
              + " and "
              + Limits.MAGNITUDE
              + "; rescale it");
    }
  }

  /** A column of nothing but words is a factor even without factor(). */
  private boolean isFactor(Variable variable) {
    if (variable.categorical() || variable.bareColumn().isEmpty()) {
      return variable.categorical();
    }
    Column column = sample.table().column(variable.bareColumn().get());
    return Arrays.stream(sample.rows()).allMatch(column::isWord)
        && !NUMBER_LIKE.matcher(column.label(sample.rows()[0])).matches();
  }

  private List<Named> dummies(Variable variable, Term term) {
    Column column = sample.table().column(variable.bareColumn().orElseThrow());
    boolean numeric = Arrays.stream(sample.rows()).noneMatch(column::isWord);
    Comparator<Integer> order =
        numeric
            ? Comparator.<Integer>comparingDouble(row -> column.numbers()[row] + 0.0)
            : Comparator.comparing(column::label);
    // Each level is known by the first row that has it.
    TreeMap<Integer, double[]> levels = new TreeMap<>(order);
    for (int row : sample.rows()) {
      levels.putIfAbsent(row, new double[0]);
      requireFew(variable.text(), levels.size());
    }
    if (levels.size() >= sample.size()) {
      throw new SpilloverException(
          variable.text()
              + " has a different level in every row, so there would be more coefficients than rows");
    }
    levels.replaceAll((row, empty) -> new double[sample.size()]);
    for (int i = 0; i < sample.size(); i++) {
      Objects.requireNonNull(levels.get(sample.rows()[i]))[i] = 1;
    }
    if (dropsBaseLevel(variable, term) && levels.size() > 1) {
      levels.pollFirstEntry();
    }
    return levels.entrySet().stream()
        .map(
            level ->
                new Named(column.name() + "=" + column.label(level.getKey()), level.getValue()))
        .toList();
  }

  /** R's rule: a factor loses its base level if the rest of its term is in the model. */
  private boolean dropsBaseLevel(Variable variable, Term term) {
    if (term.variables().size() > 1) {
      return formula.has(term.without(variable));
    }
    boolean spanned = constantSpanned;
    constantSpanned = true;
    return spanned;
  }

  private static List<Named> products(List<Named> left, List<Named> right) {
    List<Named> products = new ArrayList<>();
    for (Named b : right) {
      for (Named a : left) {
        double[] values = new double[a.values.length];
        Arrays.setAll(values, i -> a.values[i] * b.values[i]);
        products.add(new Named(a.name + ":" + b.name, values));
      }
    }
    return products;
  }

  public static void requireFew(String what, long columns) {
    if (columns > Limits.COEFFICIENTS) {
      throw new SpilloverException(
          what
              + " makes more columns than the limit of "
              + Words.count(Limits.COEFFICIENTS, "coefficient"));
    }
  }
}
