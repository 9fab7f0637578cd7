package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.TreeMap;

/** Counts how often 95% intervals hold the truth. A total impact is named "total x". */
final class Coverage {
  private final Map<String, Double> truth;
  private final Map<String, Integer> hits = new TreeMap<>();
  private int draws;

  Coverage(Map<String, Double> truth) {
    this.truth = truth;
  }

  void add(Fit fit) {
    draws++;
    fit.coefficients().forEach(estimate -> count(estimate.name(), estimate));
    fit.impacts().forEach(impact -> count("total " + impact.name(), impact.total()));
  }

  private void count(String name, Estimate estimate) {
    if (truth.containsKey(name)) {
      hits.merge(
          name,
          Math.abs(estimate.estimate() - truth.get(name)) < 1.96 * estimate.stdError() ? 1 : 0,
          Integer::sum);
    }
  }

  /** Within three Monte Carlo errors of 95%. */
  void assertNominal() {
    assertThat(hits).isNotEmpty();
    hits.forEach(
        (name, count) ->
            assertThat(count / (double) draws)
                .as(name)
                .isCloseTo(0.95, within(3 * Math.sqrt(0.95 * 0.05 / draws))));
  }
}
