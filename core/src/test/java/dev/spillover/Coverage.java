package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Counts how often 95% intervals hold the truth, and 5% tests accept a true hypothesis. A total
 * impact is named "total x".
 */
final class Coverage {
  private final Map<String, Double> truth;
  private final Map<String, List<Boolean>> outcomes = new TreeMap<>();

  Coverage(Map<String, Double> truth) {
    this.truth = truth;
  }

  void addCoefficients(Fit fit) {
    fit.coefficients().forEach(estimate -> add(estimate.name(), estimate));
  }

  void add(Fit fit) {
    addCoefficients(fit);
    fit.impacts().forEach(impact -> add("total " + impact.name(), impact.total()));
    fit.impacts().stream()
        .flatMap(impact -> impact.longRun().stream())
        .forEach(impact -> add("long-run total " + impact.name(), impact.total()));
  }

  void add(TestResult test) {
    count(test.name(), test.p() > 0.05);
  }

  private void add(String name, Estimate estimate) {
    if (truth.containsKey(name)) {
      count(name, Math.abs(estimate.estimate() - truth.get(name)) < 1.96 * estimate.stdError());
    }
  }

  private void count(String name, boolean right) {
    outcomes.computeIfAbsent(name, any -> new ArrayList<>()).add(right);
  }

  /** Within three Monte Carlo errors of 95%. */
  void assertNominal() {
    assertThat(outcomes).isNotEmpty();
    outcomes.forEach(
        (name, draws) ->
            assertThat(Collections.frequency(draws, true) / (double) draws.size())
                .as(name)
                .isCloseTo(0.95, within(3 * Math.sqrt(0.95 * 0.05 / draws.size()))));
  }
}
