package dev.spillover.internal.design;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.formula.Expression;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.FormulaParser;
import dev.spillover.internal.formula.Polynomials;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.formula.Variable;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.RowSource;
import dev.spillover.internal.sample.Rows;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of a model's terms in each period. A table in memory is evaluated once, and a stream
 * on each pass.
 */
public final class Frames {
  /**
   * One period: each series by name, and the row in those arrays at each place. The first row is -1
   * unless the others follow it in order.
   */
  public record Frame(Map<String, RowValues> values, int[] rows, int firstRow) {}

  /** As {@link RowSource.Job}. */
  public interface Job<T> extends Serializable {
    T run(int block, IntFunction<Frame> frames, Workers workers);
  }

  /** What is made of the whole table, or of each streamed period wherever that is. */
  private interface Survey<T> extends Function<RowSource.UsedTable, T>, Serializable {}

  private interface Merge<T> extends BinaryOperator<T>, Serializable {}

  private final RowSource source;
  private final Optional<RowSource.UsedTable> whole;
  private final TermValues terms;
  private final Map<List<String>, List<Series>> series;
  private final @Nullable Map<String, RowValues> kept;

  public Frames(Specification spec, RowSource source, Notes notes, Workers workers) {
    this.source = source;
    ModelForm form = spec.form();
    whole = source.whole();
    FactorLevels levels = levels(form, workers);
    if (levels.rows() > 0) {
      FactorChecks.check(spec, levels, notes);
    }
    TermValues own =
        new TermValues(
            form.formulas(), form.instruments().outside(), levels, learn(form, Map.of(), workers));
    terms = own;
    if (whole.isPresent()) {
      Map<List<String>, List<TermValues.Values>> all = own.in(whole.get());
      kept = byName(all);
      series = seriesOf(all);
    } else {
      spec.execution().progress().accept("checking the values");
      kept = null;
      series = survey(table -> seriesOf(own.in(table)), Frames::larger, workers);
    }
  }

  /**
   * Those of one formula that differs from the shared one only in its response, on the same rows of
   * a table in memory. Only the response is evaluated.
   */
  public Frames(Frames shared, Specification spec, RowSource source, Notes notes, Workers workers) {
    this.source = source;
    ModelForm form = spec.form();
    whole = source.whole();
    FactorLevels levels = shared.terms.levels();
    if (levels.rows() > 0) {
      FactorChecks.check(spec, levels, notes);
    }
    terms =
        new TermValues(
            form.formulas(),
            form.instruments().outside(),
            levels,
            learn(form, shared.terms.learnt(), workers));
    Map<String, RowValues> values = Objects.requireNonNull(shared.kept);
    Map<List<String>, List<TermValues.Values>> all = new LinkedHashMap<>();
    for (Term term : form.allTerms().subList(1, form.allTerms().size())) {
      all.put(
          TermValues.key(form.formulas().get(0), term),
          shared.of(shared.terms.formulas().get(0), term).stream()
              .map(
                  each ->
                      new TermValues.Values(each, Objects.requireNonNull(values.get(each.name()))))
              .toList());
    }
    terms.complete(all, whole.orElseThrow());
    kept = byName(all);
    series = seriesOf(all);
  }

  private FactorLevels levels(ModelForm form, Workers workers) {
    Map<String, Boolean> candidates =
        FactorLevels.candidates(
            Stream.concat(
                    form.formulas().stream().flatMap(formula -> formula.terms().stream()),
                    form.instruments().outside().stream())
                .toList(),
            source::mayHoldWords);
    return candidates.isEmpty()
        ? new FactorLevels(Map.of(), 0)
        : survey(
            table -> FactorLevels.in(table.rows().get(), candidates), FactorLevels::and, workers);
  }

  /** Each degree of a polynomial takes a pass, and so does its constant. */
  private Map<String, Polynomials> learn(
      ModelForm form, Map<String, Polynomials> known, Workers workers) {
    Map<String, Polynomials> learnt = new HashMap<>(known);
    for (Term term : form.allTerms()) {
      for (Variable variable : term.variables()) {
        for (Expression part : variable.parts()) {
          part.visit(
              0,
              (inner, lag) -> {
                if (inner instanceof Expression.Standardised scaled) {
                  learn(scaled, lag, learnt, workers);
                }
              });
        }
      }
    }
    return learnt;
  }

  private void learn(
      Expression.Standardised scaled, int lag, Map<String, Polynomials> learnt, Workers workers) {
    String key = RowScope.key(scaled, lag);
    String text = "I(" + scaled.text() + ")";
    Polynomials known = learnt.getOrDefault(key, Polynomials.NONE);
    while (known.norms().length <= scaled.degree()) {
      Polynomials lower = known;
      Survey<double[]> sums =
          table -> {
            Variable x = FormulaParser.parseInstruments(List.of(text)).get(0).variables().get(0);
            return lower.sums(
                new RowScope(table.rows().get(), table.past(), learnt, lag)
                    .finite(x.parts().get(0), x));
          };
      known = known.raised(survey(sums, (a, b) -> Vectors.plusScaled(a, 1, b), workers));
      if (known.norms().length > 1 && !known.vary()) {
        throw ModelFault.TOO_FEW_VALUES.error(scaled.text(), scaled.degree());
      }
    }
    learnt.put(key, known);
  }

  /** For later questions about changed data. */
  public TermValues terms() {
    return terms;
  }

  private <T> T survey(Survey<T> survey, Merge<T> merge, Workers workers) {
    if (whole.isPresent()) {
      return survey.apply(whole.get());
    }
    int[] starts = source.blockStarts();
    return source
        .forBlocks(
            (block, periods, team) ->
                IntStream.range(starts[block], starts[block + 1])
                    .mapToObj(
                        period -> {
                          team.stopIfCancelled();
                          return RowSource.UsedTable.of(periods.apply(period));
                        })
                    .map(survey)
                    .reduce(merge)
                    .orElseThrow(),
            workers)
        .stream()
        .reduce(merge)
        .orElseThrow();
  }

  private static Map<List<String>, List<Series>> larger(
      Map<List<String>, List<Series>> first, Map<List<String>, List<Series>> later) {
    later.forEach((key, own) -> first.merge(key, own, Frames::larger));
    return first;
  }

  private static List<Series> larger(List<Series> a, List<Series> b) {
    return IntStream.range(0, a.size())
        .mapToObj(j -> a.get(j).largest() >= b.get(j).largest() ? a.get(j) : b.get(j))
        .toList();
  }

  private static Map<List<String>, List<Series>> seriesOf(
      Map<List<String>, List<TermValues.Values>> all) {
    Map<List<String>, List<Series>> series = new HashMap<>();
    all.forEach(
        (key, own) -> series.put(key, own.stream().map(TermValues.Values::series).toList()));
    return series;
  }

  private static Map<String, RowValues> byName(Map<List<String>, List<TermValues.Values>> all) {
    Map<String, RowValues> values = new HashMap<>();
    all.values()
        .forEach(
            own -> own.forEach(each -> values.putIfAbsent(each.series().name(), each.byRow())));
    return values;
  }

  /**
   * The columns of a formula's response or term, or for the first formula of an outside instrument.
   */
  public List<Series> of(Formula formula, Term term) {
    return Objects.requireNonNull(series.get(TermValues.key(formula, term)), term.name());
  }

  public int[] blockStarts() {
    return source.blockStarts();
  }

  public <T> List<T> forBlocks(Job<T> job, Workers workers) {
    Map<String, RowValues> stored = kept;
    TermValues own = terms;
    return source.forBlocks(
        (block, periods, team) ->
            job.run(block, period -> frame(periods.apply(period), stored, own), team),
        workers);
  }

  private static Frame frame(Rows rows, @Nullable Map<String, RowValues> stored, TermValues terms) {
    return new Frame(
        stored != null ? stored : byName(terms.in(RowSource.UsedTable.of(rows))),
        rows.indices(),
        rows.firstOfRun());
  }
}
