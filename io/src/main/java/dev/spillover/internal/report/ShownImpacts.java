package dev.spillover.internal.report;

import dev.spillover.Impact;
import dev.spillover.internal.plot.Response;
import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A fit's impacts, for programs and for people.
 *
 * @param responses one for each term, if a horizon was given
 */
public record ShownImpacts(
    List<Impact> ofTerms, List<Impact> averages, List<Impact> forPeople, List<Response> responses) {
  static ShownImpacts of(FittedModel fit, OptionalInt horizon, Attempts attempts) {
    List<Impact> ofTerms = attempts.at("the impacts are", fit::impacts).orElse(List.of());
    fit.warningOfImpacts().ifPresent(attempts::warn);
    if (ofTerms.isEmpty()) {
      return new ShownImpacts(List.of(), List.of(), List.of(), List.of());
    }
    Optional<List<Impact>> averages = attempts.at("the average impacts are", fit::averageImpacts);
    ShownImpacts shown =
        new ShownImpacts(
            ofTerms,
            averages.orElse(List.of()),
            averages.isPresent() ? fit.impactsForPeople() : List.of(),
            horizon.isEmpty()
                ? List.of()
                : ofTerms.stream()
                    .flatMap(
                        term -> response(fit, term.name(), horizon.getAsInt(), attempts).stream())
                    .toList());
    List<String> tied =
        shown.responses.stream()
            .map(Response::name)
            .filter(name -> !shown.changesAlone(name))
            .toList();
    if (!tied.isEmpty() && averages.isPresent()) {
      attempts.warn(
          "the responses to "
              + Words.list(tied)
              + " hold other terms of the same column fixed, so only JSON and CSV have them");
    }
    return shown;
  }

  private static Optional<Response> response(
      FittedModel fit, String term, int horizon, Attempts attempts) {
    return attempts
        .at(
            "the direct and indirect responses are",
            () -> Response.of(fit.impactsOverTime(term, horizon)))
        .or(
            () ->
                attempts.at(
                    "the responses are",
                    () -> new Response(fit.response(term, horizon), List.of())));
  }

  /** Whether people see this term's own impacts, and not an average in their place. */
  boolean changesAlone(String term) {
    return forPeople.stream().map(Impact::name).anyMatch(term::equals)
        && averages.stream().map(Impact::name).noneMatch(term::equals);
  }

  List<Impact> longRunForPeople() {
    return forPeople.stream().flatMap(impact -> impact.longRun().stream()).toList();
  }

  List<Response> responsesForPeople() {
    return responses.stream().filter(each -> changesAlone(each.name())).toList();
  }

  /** Says which of these fits' rows are averages, if any are. */
  static Optional<String> noteOnAverages(Page page, List<ShownFit> fits) {
    List<String> names =
        fits.stream()
            .flatMap(shown -> shown.impacts().averages.stream())
            .map(impact -> page.term(impact.name()))
            .distinct()
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The impacts of "
                + Words.list(names)
                + " take in all their terms, and are averaged over the rows.");
  }
}
