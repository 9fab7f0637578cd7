package dev.spillover.internal.result;

import dev.spillover.Impact;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Cause;
import dev.spillover.internal.design.Slopes;
import dev.spillover.internal.design.TermValues;
import dev.spillover.internal.effects.Residuals;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.sample.Stack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The impacts of what enters a model through several columns. With d and t the derivatives of Xβ
 * and of the Durbin terms at each row, S = A⁻¹(diag d + W diag t). That is a sum over the columns,
 * and in a panel only each unit's mean derivative counts.
 */
final class AverageImpacts {
  private final Formula formula;
  private final TermValues values;
  private final Sample sample;
  private final Residuals observations;

  /** For each term, the names of its columns. */
  private final List<List<String>> columns;

  private final List<Cause> causes;

  /** The impacts, and the columns whose own impacts they replace. */
  record Found(List<Impact> impacts, Set<String> replaced) {
    static final Found NONE = new Found(List.of(), Set.of());
  }

  AverageImpacts(Problem problem, Estimation estimation, List<Cause> causes) {
    formula = problem.form().formulas().get(0);
    values = problem.design().terms();
    sample = problem.sample();
    observations = estimation.equations().get(0).residuals();
    columns =
        formula.terms().stream().map(term -> problem.design().columnsOf(formula, term)).toList();
    this.causes = causes;
  }

  /** Of the {@code unsplit} regressors, only the total impact is identified. */
  Found of(Feedback model, Optional<ReducedForm> later, Set<String> unsplit, Workers workers) {
    Slopes slopes =
        new Slopes(formula, values, sample.rows().whole().orElseThrow(), observations.rows().get());
    List<ReducedForm> forms = Stream.concat(Stream.of(model.now), later.stream()).toList();
    List<UnitMultipliers> multipliers =
        forms.stream().map(form -> model.byUnit(form, workers)).toList();
    int[] unitOf =
        model
            .stack()
            .map(Stack::fitted)
            .orElseGet(
                () ->
                    sample.fittedPeriods(model.spec).stream()
                        .flatMapToInt(period -> Arrays.stream(period.fitted()))
                        .toArray());
    List<Impact> impacts = new ArrayList<>();
    Set<String> known = new HashSet<>();
    Set<String> unknown = new HashSet<>();
    for (Cause cause : causes) {
      Map<String, double[]> changes = meanSlopes(slopes, cause, unitOf, model.first().size());
      // Without the coefficient of a dropped column, the sum would lack a part.
      boolean whole =
          !changes.isEmpty()
              && changes.entrySet().stream()
                  .allMatch(
                      each ->
                          Double.isFinite(Vectors.sum(each.getValue()))
                              && (isOffset(each.getKey())
                                  || model.now.coefficients.regressors().contains(each.getKey())));
      (whole ? known : unknown).add(cause.subject());
      if (whole) {
        List<Impact> found =
            IntStream.range(0, forms.size())
                .mapToObj(
                    run -> {
                      Impacts.Parts sum = sum(forms.get(run), multipliers.get(run), changes);
                      return (Collections.disjoint(unsplit, changes.keySet())
                              ? sum
                              : sum.totalOnly())
                          .named(cause.name(), model.now.coefficients);
                    })
                .toList();
        impacts.add(Impacts.Found.of(found.get(0), found.stream().skip(1).findFirst()));
      }
    }
    known.removeAll(unknown);
    Set<String> replaced = new HashSet<>();
    IntStream.range(0, columns.size())
        .filter(term -> slopes.areAllOf(formula.terms().get(term), known))
        .forEach(term -> replaced.addAll(columns.get(term)));
    return new Found(List.copyOf(impacts), replaced);
  }

  private boolean isOffset(String name) {
    return formula.offset().filter(offset -> offset.name().equals(name)).isPresent();
  }

  /**
   * By column, each unit's mean over its fitted rows. A unit that has none gets the mean of all.
   */
  private static Map<String, double[]> meanSlopes(
      Slopes slopes, Cause cause, int[] unitOf, int units) {
    int[] rows = new int[units];
    Arrays.stream(unitOf).forEach(unit -> rows[unit]++);
    Map<String, double[]> means = new LinkedHashMap<>();
    slopes.forEach(
        cause,
        (name, byRow) -> {
          double[] mean = means.computeIfAbsent(name, any -> new double[units]);
          for (int row = 0; row < byRow.length; row++) {
            mean[unitOf[row]] += byRow[row] / rows[unitOf[row]];
          }
          double overall = Vectors.mean(byRow);
          IntStream.range(0, units)
              .filter(unit -> rows[unit] == 0)
              .forEach(unit -> mean[unit] += overall);
        });
    return means;
  }

  private Impacts.Parts sum(
      ReducedForm form, UnitMultipliers multipliers, Map<String, double[]> changes) {
    return changes.entrySet().stream()
        .map(
            each -> {
              Multipliers weighted = multipliers.weightedBy(each.getValue());
              double mean = Vectors.mean(each.getValue());
              return isOffset(each.getKey())
                  ? Impacts.ofOffset(form, weighted, mean)
                  : Impacts.of(form, weighted, 0, each.getKey(), mean);
            })
        .reduce(Impacts.Parts::plus)
        .orElseThrow();
  }
}
