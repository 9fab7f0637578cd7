package dev.spillover.internal.simulate;

import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.SpilloverException;
import dev.spillover.TestResult;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Design;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.linear.Heteroskedasticity;
import dev.spillover.internal.model.Fitter;
import dev.spillover.internal.result.FittedModel;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** How one method did over the draws of one design at one size. Equations count from 1. */
public final class Performance {
  private static final double Z_95 = 1.959963984540054;
  private static final int MOST_REASONS = 5;

  /** A coefficient or a test, in its equation. */
  public record Key(int equation, String name) {}

  /** A coefficient's errors, and whether its 95% interval held the truth. */
  public record Accuracy(double truth, Tally errors, Tally covered) {}

  /** What is kept of one equation in one draw. */
  private record Found(
      List<Estimate> estimates, double residualRmse, List<TestResult> tests, boolean unstable) {}

  public final String design;
  public final int units;
  public final int periods;
  public final String method;
  public final Map<Key, Accuracy> coefficients = new LinkedHashMap<>();
  public final Map<Key, Tally> rejections = new LinkedHashMap<>();
  public final Map<Integer, Tally> residualRmse = new TreeMap<>();

  /** The first few distinct reasons why draws failed. */
  public final Set<String> reasons = new LinkedHashSet<>();

  public int draws;
  public int failed;
  public int unstable;

  private final Recipe recipe;
  private final Method how;

  Performance(String design, int units, Recipe recipe, Method how) {
    this.design = design;
    this.units = units;
    this.recipe = recipe;
    this.how = how;
    periods = Math.max(1, recipe.periods);
    method = how.name();
  }

  /** Treats one draw, on any thread. Running the result adds it to the tallies. */
  Runnable treat(ColumnTable table, List<SpatialWeights> weights, long seed) {
    Specification spec = how.spec().copy();
    spec.seed = seed;
    try {
      List<Found> found =
          how.diagnoses()
              ? Fitter.diagnose(spec, table, weights).stream()
                  .map(each -> new Found(List.of(), Double.NaN, each.tests(), false))
                  .toList()
              : Fitter.fit(spec, table, weights).equations().stream()
                  .map(Performance::keep)
                  .toList();
      return () -> add(found);
    } catch (SpilloverException | ArithmeticException e) {
      return () -> fail(String.valueOf(e.getMessage()));
    }
  }

  private static Found keep(Fit fit) {
    for (Estimate estimate : fit.coefficients()) {
      // The unweighted moments of Kelejian and Prucha give λ no standard error.
      if (!Double.isFinite(
          estimate.estimate()
              + (estimate.name().equals(Design.LAMBDA) ? 0 : estimate.stdError()))) {
        throw new ArithmeticException(estimate.name() + " or its standard error is undefined");
      }
    }
    return new Found(
        fit.coefficients(),
        Vectors.norm(fit.residuals()) / Math.sqrt(fit.observations()),
        fit.tests(),
        FittedModel.of(fit).isUnstable());
  }

  private void fail(String reason) {
    draws++;
    failed++;
    if (reasons.size() < MOST_REASONS) {
      reasons.add(reason);
    }
  }

  private void add(List<Found> equations) {
    draws++;
    unstable += equations.stream().anyMatch(Found::unstable) ? 1 : 0;
    for (int i = 0; i < equations.size(); i++) {
      Found found = equations.get(i);
      for (Estimate estimate : found.estimates) {
        double truth = recipe.equations.get(i).of(estimate.name());
        Accuracy accuracy =
            coefficients.computeIfAbsent(
                new Key(i + 1, estimate.name()),
                any -> new Accuracy(truth, new Tally(), new Tally()));
        accuracy.errors.add(estimate.estimate() - truth);
        if (!Double.isNaN(estimate.stdError())) {
          accuracy.covered.add(
              Math.abs(estimate.estimate() - truth) <= Z_95 * estimate.stdError() ? 1 : 0);
        }
      }
      if (!how.diagnoses()) {
        residualRmse.computeIfAbsent(i + 1, any -> new Tally()).add(found.residualRmse);
      }
      for (TestResult test : found.tests) {
        Tally rejected =
            rejections.computeIfAbsent(new Key(i + 1, test.name()), any -> new Tally());
        if (!Double.isNaN(test.p())) {
          rejected.add(test.p() < Heteroskedasticity.LEVEL ? 1 : 0);
        }
      }
    }
  }

  /** Gives a method that never succeeded its rows all the same. */
  void finish() {
    for (int i = 0; failed == draws && !how.diagnoses() && i < recipe.equations.size(); i++) {
      for (Map.Entry<String, Double> truth : recipe.equations.get(i).values().entrySet()) {
        coefficients.put(
            new Key(i + 1, truth.getKey()),
            new Accuracy(truth.getValue(), new Tally(), new Tally()));
      }
    }
  }

  /** Whether it has rows for more than one equation. */
  public boolean isSystem() {
    return recipe.equations.size() > 1;
  }

  /** The true ρ of the first equation and weights, or else λ. */
  public double dependence() {
    Truth first = recipe.equations.get(0);
    return Stream.of(Design.RHO, Design.RHO + 1, Design.LAMBDA)
        .filter(first.values()::containsKey)
        .mapToDouble(first::of)
        .findFirst()
        .orElse(0);
  }
}
