package dev.spillover.internal.sample;

import dev.spillover.internal.formula.Reference;
import dev.spillover.internal.specification.MissingValues;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** The periods that can be fitted: not those that only supply lag() and diff(), nor empty ones. */
final class UsablePeriods {
  private UsablePeriods() {}

  /**
   * Their numbers among all periods. {@code isEmpty} tells if a column has no value in a period.
   */
  static int[] of(
      Specification spec,
      String source,
      List<String> labels,
      BiPredicate<String, Integer> isEmpty,
      Notes notes) {
    Set<Reference> references = spec.form().references();
    int first =
        Math.min(labels.size(), references.stream().mapToInt(Reference::lag).max().orElse(0));
    if (first > 0) {
      notes.detail("Only as the past", Words.list(labels.subList(0, first)));
    }
    boolean dropsEmpty =
        labels.size() > 1
            && (spec.sample().ofValues() == MissingValues.DROP
                || (spec.sample().ofValues() == MissingValues.SKIP && !spec.form().dynamic()));
    IntStream.Builder usable = IntStream.builder();
    Optional<Reference> lacking = Optional.empty();
    for (int t = first; t < labels.size(); t++) {
      int period = t;
      lacking =
          !dropsEmpty
              ? lacking
              : references.stream()
                  .filter(read -> isEmpty.test(read.column(), period - read.lag()))
                  .findFirst();
      lacking.ifPresentOrElse(
          read ->
              notes.warn(
                  Warning.EMPTY_PERIOD_LEFT_OUT.of(
                      labels.get(period),
                      read.column(),
                      read.lag() == 0 ? "it" : labels.get(period - read.lag()))),
          () -> usable.add(period));
    }
    int[] kept = usable.build().toArray();
    if (kept.length == 0 && lacking.isPresent()) {
      throw InputFault.NO_UNIT_LEFT.error(
          "every period has an empty column, such as " + lacking.get().column());
    }
    for (int i = 1; i < kept.length && spec.form().dynamic(); i++) {
      if (kept[i] > kept[i - 1] + 1) {
        throw InputFault.EMPTY_MIDDLE_PERIOD.error(source, labels.get(kept[i - 1] + 1));
      }
    }
    return kept;
  }
}
