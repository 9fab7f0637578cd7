package dev.spillover.internal.design;

import dev.spillover.internal.design.FactorLevels.Level;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.formula.Variable;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Spellings;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says what was made of each factor, and refuses or doubts text that may be no category. */
final class FactorChecks {
  /** Such as 33k, USD 33, 3 p or <5. */
  private static final Pattern DRESSED_NUMBER =
      Pattern.compile(
          "(\\p{L}{0,3}\\p{Sc}|\\p{L}{1,4}\\.?\\h|[<>≤≥~≈(]=?)?\\h?[-+−]?\\.?\\d[\\d.,'\\h]*([^\\d]{1,12}|\\p{L}{1,2}[23])?");

  /** Categories such as 1st or 2A are seldom so many. */
  private static final int MANY_LEVELS = 15;

  private static final int WORTH_ABSORBING = 200;

  private FactorChecks() {}

  static void check(Specification spec, FactorLevels levels, Notes notes) {
    ModelForm form = spec.form();
    Set<String> seen = new HashSet<>();
    Set<String> bases = new LinkedHashSet<>();
    for (Formula formula : form.formulas()) {
      for (Term term :
          Stream.concat(formula.terms().stream(), form.instruments().outside().stream()).toList()) {
        for (Variable factor : term.variables().stream().filter(levels::isFactor).toList()) {
          String column = factor.bareColumn().orElseThrow();
          NavigableSet<Level> sorted = levels.sorted(column);
          if (seen.add(column)) {
            checkLevels(factor, List.copyOf(sorted), levels.rows(), notes);
          }
          if (sorted.size() > 1 && levels.dropsBase(formula, factor, term)) {
            bases.add(column + "=" + sorted.first().label());
          }
        }
      }
    }
    suggestAbsorbing(spec, levels, notes);
    if (!bases.isEmpty()) {
      notes.detail("Base levels", String.join(", ", bases));
    }
  }

  /** The listener hears of it at once, since the caller may rather stop than wait. */
  private static void suggestAbsorbing(Specification spec, FactorLevels levels, Notes notes) {
    spec.form().formulas().stream()
        .flatMap(formula -> formula.terms().stream())
        .filter(term -> term.variables().size() == 1 && levels.isFactor(term.variables().get(0)))
        .map(term -> term.variables().get(0).bareColumn().orElseThrow())
        .distinct()
        .filter(column -> levels.sorted(column).size() >= WORTH_ABSORBING)
        .map(
            column ->
                Warning.MANY_LEVELS.of(column, Words.count(levels.sorted(column).size(), "level")))
        .forEach(
            warning -> {
              notes.warn(warning);
              spec.execution().warnEarly(warning);
            });
  }

  private static void checkLevels(Variable factor, List<Level> levels, long rows, Notes notes) {
    String column = factor.bareColumn().orElseThrow();
    List<String> dressed =
        levels.stream()
            .map(Level::label)
            .filter(
                label ->
                    !factor.categorical()
                        && label.length() < 50
                        && DRESSED_NUMBER.matcher(label).matches())
            .toList();
    if (2 * dressed.size() > levels.size()) {
      if (2L * levels.size() > rows) {
        throw ModelFault.NUMBERS_AS_TEXT.error(column, Words.quote(dressed.get(0)));
      }
      if (levels.size() >= MANY_LEVELS) {
        notes.warn(
            Warning.LEVELS_LIKE_NUMBERS.of(
                column, Words.count(levels.size(), "level"), Words.quote(dressed.get(0))));
      }
    }
    if (levels.size() >= rows) {
      throw ModelFault.LEVEL_FOR_EACH_ROW.error(column);
    }

    Spellings.warnOfAlike(
        column,
        levels,
        Level::label,
        level -> level.isWord() ? Spellings.essence(level.label()) : "=" + level.number(),
        notes);
  }
}
