package dev.spillover.internal.report;

import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.specification.Specification;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** A model in symbols, and then in words. */
final class ModelWords {
  private ModelWords() {}

  static List<String> of(FittedModel fit) {
    Specification spec = fit.specification();
    Predicate<String> has =
        pattern -> fit.coefficients().stream().anyMatch(each -> each.name().matches(pattern));
    Map<String, String> terms = new LinkedHashMap<>();
    BiConsumer<Boolean, List<String>> add =
        (present, term) -> terms.putAll(present ? Map.of(term.get(0), term.get(1)) : Map.of());
    add.accept(
        has.test("rho\\d*"),
        List.of(has.test("rho") ? "ρWy" : "Σ ρₐWₐy", "its neighbours' values (rho)"));
    add.accept(has.test("tau"), List.of("τy₋₁", "its own value one period before (tau)"));
    add.accept(
        has.test("eta\\d*"),
        List.of(
            has.test("eta") ? "ηWy₋₁" : "Σ ηₐWₐy₋₁",
            "its neighbours' values one period before (eta)"));
    add.accept(true, List.of("Xβ", "its own regressors"));
    add.accept(
        spec.form().hasDurbin(), List.of("WXθ", "its neighbours' regressors (the W. terms)"));
    add.accept(spec.effects().ofUnits(), List.of("μ", "a fixed effect of the unit"));
    add.accept(spec.effects().ofPeriods(), List.of("α", "an effect of the period"));
    add.accept(
        !spec.effects().absorbed().isEmpty(), List.of("Dγ", "the absorbed effects of its levels"));
    String error = fit.phi().isPresent() ? "μ + ε" : "ε";
    String symbols =
        "y = "
            + String.join(" + ", terms.keySet())
            + " + "
            + (spec.form().hasError()
                ? "u,\u2003u = λ" + (!spec.form().ownErrorWeights() ? "W" : "M") + "u + " + error
                : error);
    return List.of(
        symbols,
        "Each unit's "
            + fit.responseName()
            + " (y) depends on "
            + String.join(", on ", terms.values())
            + (fit.phi().isPresent() ? ", on a random effect of the unit" : "")
            + ", and on an error"
            + (spec.form().hasError() ? " that spills over from its neighbours (lambda)." : "."));
  }
}
