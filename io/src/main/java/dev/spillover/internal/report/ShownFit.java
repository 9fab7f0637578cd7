package dev.spillover.internal.report;

import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.SpilloverException;
import java.util.List;
import java.util.stream.Stream;

/** A fit with its impacts. Where those cannot be afforded, a warning stands in for them. */
public record ShownFit(Fit fit, List<Impact> impacts, List<String> warnings) {
  public static ShownFit of(Fit fit) {
    try {
      return new ShownFit(fit, fit.impacts(), fit.warnings());
    } catch (SpilloverException e) {
      return new ShownFit(
          fit,
          List.of(),
          Stream.concat(
                  fit.warnings().stream(), Stream.of("the impacts are withheld: " + e.getMessage()))
              .toList());
    }
  }
}
