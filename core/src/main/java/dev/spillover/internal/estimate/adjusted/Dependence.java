package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.Stack;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.spectral.DirectResolvent;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.weights.Range;

/** ρ or λ: the weights that it goes with, and where it may lie. */
record Dependence(String name, LagOperator w, Stack.Spectrum spectrum) {
  /** While an iteration gains this factor a step, large weights are not factorised. */
  private static final double SLOWEST_ITERATION = 0.97;

  /** The search stays this far inside, since a series has no value at the very end. */
  private static final double INSIDE = 1 - 1e-6;

  boolean isRho() {
    return name.equals(ModelForm.RHO);
  }

  Ellipse ellipse() {
    return spectrum.enclosure();
  }

  Range range() {
    return Range.of(spectrum.bounds());
  }

  /** Where the series converges. Complex eigenvalues can make that less than the range. */
  Range searched() {
    return new Range(
        INSIDE * (spectrum.real() ? range().lower() : -range().upper()),
        INSIDE * range().upper(),
        range().rough());
  }

  Resolvent resolvent(double value, boolean exact, Workers workers) {
    return exact
        ? DirectResolvent.of(w.facts(), value, workers)
        : Resolvent.quickest(w.facts(), ellipse(), value, SLOWEST_ITERATION, workers);
  }
}
