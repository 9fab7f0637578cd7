package dev.spillover.internal.design;

import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.FormulaParser;
import dev.spillover.internal.formula.Polynomials;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.formula.Variable;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.sample.RowSource;
import dev.spillover.internal.sample.Rows;
import dev.spillover.internal.text.Limits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Evaluates every term of a model on a table, with what has been learnt from all its rows. */
public record TermValues(
    List<Formula> formulas,
    List<Term> instruments,
    FactorLevels levels,
    Map<String, Polynomials> learnt)
    implements Serializable {
  /** One column, by row of the table. */
  record Values(Series series, RowValues byRow) {}

  static List<String> key(Formula formula, Term term) {
    return List.of(formula.text(), term.name());
  }

  /** For a table: the columns of each term, under its {@link #key}. */
  Map<List<String>, List<Values>> in(RowSource.UsedTable table) {
    Map<List<String>, List<Values>> found = new LinkedHashMap<>();
    complete(found, table);
    return found;
  }

  /** Adds the terms that are not there yet. */
  void complete(Map<List<String>, List<Values>> found, RowSource.UsedTable table) {
    for (int i = 0; i < formulas.size(); i++) {
      evaluate(formulas.get(i), i == 0 ? instruments : List.of(), table, found);
    }
  }

  /** Formulas travel to other machines as their text. */
  private Object writeReplace() {
    return new AsText(
        formulas.stream().map(Formula::text).toList(),
        instruments.stream().map(Term::name).toList(),
        levels,
        learnt);
  }

  private record AsText(
      List<String> formulas,
      List<String> instruments,
      FactorLevels levels,
      Map<String, Polynomials> learnt)
      implements Serializable {
    private Object readResolve() {
      return new TermValues(
          formulas.stream().map(FormulaParser::parse).toList(),
          FormulaParser.parseInstruments(instruments),
          levels,
          learnt);
    }
  }

  private void evaluate(
      Formula formula,
      List<Term> outside,
      RowSource.UsedTable table,
      Map<List<String>, List<Values>> found) {
    Lazy<TermColumns> made = new Lazy<>();
    Supplier<TermColumns> source =
        () -> made.get(() -> columns(formula, table.rows().get(), table.past()));
    BiConsumer<Term, Function<Term, List<TermColumns.Named>>> add =
        (term, compute) ->
            found.computeIfAbsent(
                key(formula, term),
                any ->
                    inPlace(term, table)
                        .orElseGet(() -> stored(compute.apply(term), table.rows().get())));
    Function<Term, List<TermColumns.Named>> plain = term -> List.of(source.get().plain(term));
    add.accept(formula.responseTerm(), plain);
    formula
        .offset()
        .ifPresent(
            offset -> List.of(offset, formula.target()).forEach(term -> add.accept(term, plain)));
    long regressors = 0;
    for (Term term : formula.terms()) {
      add.accept(term, x -> source.get().of(x));
      regressors += Objects.requireNonNull(found.get(key(formula, term))).size();
      TermColumns.requireFew("the formula", regressors);
    }
    outside.forEach(term -> add.accept(term, x -> source.get().of(x)));
  }

  TermColumns columns(Formula formula, Rows rows, RowSource.Past past) {
    return new TermColumns(formula, new RowScope(rows, past, learnt, 0), levels);
  }

  /** A plain column of numbers is read where it lies. */
  private static Optional<List<Values>> inPlace(Term term, RowSource.UsedTable table) {
    Variable variable = term.variables().get(0);
    return variable
        .bareColumn()
        .filter(any -> term.variables().size() == 1 && !variable.categorical())
        .map(
            name ->
                new Values(
                    Series.present(term.name(), table.largest().applyAsDouble(name), false),
                    RowValues.of(table.table().column(name).numbers())))
        .filter(values -> Limits.isModerate(values.series.largest()))
        .map(List::of);
  }

  private static List<Values> stored(List<TermColumns.Named> columns, Rows rows) {
    Map<Coding, Coding> moved = new HashMap<>();
    List<Values> stored = new ArrayList<>();
    for (TermColumns.Named named : columns) {
      RowValues column = named.column();
      stored.add(
          new Values(
              Series.present(named.name(), column.largest(), column.isCoded()),
              column.isCoded()
                  ? new RowValues(
                      moved.computeIfAbsent(column.coding(), own -> own.inTable(rows)),
                      column.level())
                  : RowValues.of(rows.inTable(named.values()))));
    }
    return stored;
  }
}
