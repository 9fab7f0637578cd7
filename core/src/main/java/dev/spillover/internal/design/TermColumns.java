package dev.spillover.internal.design;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.formula.Expression;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.formula.Variable;
import dev.spillover.internal.sample.Rows;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Turns a formula's terms into named columns on some rows. */
public final class TermColumns {

  /** One column of a term. */
  record Named(String name, RowValues column) {
    Named(String name, double[] values) {
      this(name, RowValues.of(values));
    }

    double[] values() {
      return column.toArray();
    }
  }

  /** Ends the name of a comparison's opposite. */
  static final String FALSE = "=FALSE";

  private final Formula formula;
  private final RowScope scope;
  private final Rows rows;

  private final FactorLevels known;

  /** The levels are those of all the data, of which these rows may be a part. */
  TermColumns(Formula formula, RowScope scope, FactorLevels known) {
    this.formula = formula;
    this.scope = scope;
    rows = scope.rows();
    this.known = known;
  }

  List<Named> of(Term term) {
    List<Named> columns = products(term, variable -> of(variable, term));
    columns.forEach(column -> requireModerate(column.name, column.column.largest()));
    return columns;
  }

  /** Every product of one column from each of a term's variables. */
  static List<Named> products(Term term, Function<Variable, List<Named>> columnsOf) {
    List<Named> columns = columnsOf.apply(term.variables().get(0));
    for (Variable variable : term.variables().subList(1, term.variables().size())) {
      List<Named> own = columnsOf.apply(variable);
      requireFew(term.name(), (long) columns.size() * own.size());
      columns = products(columns, own);
    }
    return columns;
  }

  List<Named> of(Variable variable, Term term) {
    return known.isFactor(variable) ? dummies(variable, term) : numbers(variable, term);
  }

  /** A response or an offset, which is never a factor. */
  Named plain(Term term) {
    Variable variable = term.variables().get(0);
    double[] values = scope.finite(variable.parts().get(0), variable);
    requireModerate(term.name(), Vectors.largest(values));
    return new Named(term.name(), values);
  }

  private List<Named> numbers(Variable variable, Term term) {
    List<Named> columns = new ArrayList<>();
    for (Expression part : variable.parts()) {
      columns.add(new Named(variable.nameOfPart(columns.size()), scope.finite(part, variable)));
    }
    if (variable.kind() == Variable.Kind.TRUTH && !known.dropsBase(formula, variable, term)) {
      double[] opposite = Arrays.stream(columns.get(0).values()).map(truth -> 1 - truth).toArray();
      columns.add(0, new Named(variable.text() + FALSE, opposite));
    }
    return columns;
  }

  private static void requireModerate(String name, double largest) {
    if (!Limits.isModerate(largest)) {
      throw InputFault.IMMODERATE_VALUES.error(
          name, largest, 1 / Limits.MAGNITUDE, Limits.MAGNITUDE);
    }
  }

  /** About how many columns a term makes, without making them. */
  public static long width(Term term, ColumnTable table) {
    long width = 1;
    for (Variable variable : term.variables()) {
      width *= variable.parts().size();
      Optional<Column> factor =
          variable
              .bareColumn()
              .filter(table.columns()::containsKey)
              .map(table::column)
              .filter(column -> variable.categorical() || column.isWord(0));
      if (factor.isPresent()) {
        width *=
            IntStream.range(0, table.rowCount())
                .mapToObj(factor.get()::label)
                .distinct()
                .limit(Limits.COEFFICIENTS)
                .count();
      }
      width = Math.min(width, Limits.COEFFICIENTS);
    }
    return width;
  }

  private List<Named> dummies(Variable variable, Term term) {
    Column column = rows.table().column(variable.bareColumn().orElseThrow());
    String name = variable.bareColumn().orElseThrow();
    NavigableSet<FactorLevels.Level> sorted = known.sorted(name);
    TreeMap<FactorLevels.Level, Integer> levels = new TreeMap<>(sorted.comparator());
    sorted.forEach(level -> levels.put(level, levels.size()));
    int[] codes = new int[rows.size()];
    for (int i = 0; i < codes.length; i++) {
      Integer code = levels.get(FactorLevels.Level.of(column, rows.indices()[i]));
      if (code == null) {
        throw ModelFault.UNSEEN_LEVEL.error(rows.table().source(), name);
      }
      codes[i] = code;
    }
    Coding coding = Coding.of(codes, levels.size());
    if (known.dropsBase(formula, variable, term) && levels.size() > 1) {
      levels.pollFirstEntry();
    }
    return levels.entrySet().stream()
        .map(
            level ->
                new Named(
                    name + "=" + level.getKey().label(), new RowValues(coding, level.getValue())))
        .toList();
  }

  private static List<Named> products(List<Named> left, List<Named> right) {
    List<Named> products = new ArrayList<>();
    Map<List<Coding>, Coding> codings = new HashMap<>();
    for (Named b : right) {
      for (Named a : left) {
        Coding first = a.column.coding();
        Coding both =
            codings.computeIfAbsent(
                List.of(first, b.column.coding()), pair -> first.times(pair.get(1)));
        products.add(
            new Named(
                a.name + ":" + b.name,
                new RowValues(both, a.column.level() + first.levels() * b.column.level())));
      }
    }
    return products;
  }

  public static void requireFew(String what, long columns) {
    if (columns > Limits.COEFFICIENTS) {
      throw ModelFault.TOO_MANY_COEFFICIENTS.error(
          what, Words.count(Limits.COEFFICIENTS, "coefficient"));
    }
  }
}
