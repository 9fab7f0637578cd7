package dev.spillover.internal.report;

import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.SpilloverException;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * A fit with all that is computed on request. Where that cannot be afforded, a warning stands in.
 *
 * @param responses each regressor's response over time, if a horizon was given
 * @param effects whether a panel's estimated effects are shown
 */
public record ShownFit(
    Fit fit,
    List<Impact> impacts,
    List<List<Estimate>> responses,
    List<String> warnings,
    boolean effects) {
  public static ShownFit of(Fit fit, OptionalInt horizon, boolean effects) {
    try {
      List<List<Estimate>> responses =
          horizon.isEmpty()
              ? List.of()
              : fit.impacts().stream()
                  .map(impact -> fit.response(impact.name(), horizon.getAsInt()))
                  .toList();
      return new ShownFit(fit, fit.impacts(), responses, fit.warnings(), effects);
    } catch (SpilloverException | ArithmeticException e) {
      return new ShownFit(
          fit,
          List.of(),
          List.of(),
          Stream.concat(
                  fit.warnings().stream(), Stream.of("the impacts are withheld: " + e.getMessage()))
              .toList(),
          effects);
    }
  }

  public static List<ShownFit> of(List<Fit> equations) {
    return equations.stream().map(fit -> of(fit, OptionalInt.empty(), false)).toList();
  }
}
