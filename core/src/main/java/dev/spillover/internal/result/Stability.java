package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.ml.DynamicBias;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Stack;
import dev.spillover.internal.spectral.EigenBounds;
import dev.spillover.internal.weights.Range;
import java.util.Optional;
import java.util.stream.IntStream;

/** Whether a model has a meaning within a period, and whether its shocks die out over time. */
public record Stability(Feedback model, Workers workers) {
  private static final double ONE_SIDED = 1.6448536269514722;

  /** The interval of ρ, for one equation and one W. */
  public Optional<Range> interval() {
    return model.isSingle() ? Optional.of(model.intervalNear(rho(), workers)) : Optional.empty();
  }

  /** Whether ρ is inside its interval, or the same for several lags or equations. */
  public boolean hasMeaning() {
    return interval().map(range -> range.contains(rho())).orElseGet(() -> reach() < 1 - 1e-12);
  }

  double rho() {
    return model.now.lags[0].value();
  }

  /**
   * The greatest real part of the eigenvalues of all spatial lags together, or a bound on it below
   * 1.
   */
  public double reach() {
    return Double.isFinite(Vectors.sum(model.now.lagValues()))
        ? model.lagSum(model.now).reach(workers)
        : Double.POSITIVE_INFINITY;
  }

  /** The spectral radius of all that the responses add to each other within a period. */
  public double radiusWithinPeriod() {
    return new Dynamics(model.now, model.weights(), (b, transposed, tolerance, team) -> b)
        .radiusWithinPeriod(workers);
  }

  /**
   * The spectral radius of the step from one period to the next.
   *
   * @param bound whether it is only known to be at most this
   */
  public record Step(double radius, boolean bound) {}

  /**
   * For one W, it is the largest |τ + ηλ|/(1 - ρλ) over the eigenvalues λ. On large weights, the
   * same over a disc around them serves too, if that proves stability and so spares many solves.
   */
  public Step step() {
    if (model.isSingle()) {
      Stack.Spectrum spectrum = model.spectrum(0, workers);
      EigenBounds bounds = spectrum.bounds();
      boolean exact =
          spectrum.real()
              || (Math.min(rho(), Math.min(past(CoefficientRole.UNLAGGED), past(0))) >= 0
                  && spectrum.tight());
      double radius =
          DynamicBias.largestStep(
              rho(),
              past(CoefficientRole.UNLAGGED),
              past(0),
              exact ? bounds.lowest().real() : -bounds.radius(),
              bounds.radius());
      boolean onlyBound = !exact || !spectrum.tight();
      if (!onlyBound
          || (radius < 1 && (model.stack().isPresent() || !model.first().facts().isSmall()))) {
        return new Step(radius, onlyBound);
      }
    }
    return new Step(model.dynamics(workers).radiusOfStep(workers), false);
  }

  /**
   * τ + ρ + η of the first equation for which a one-sided test at 5% cannot put it below 1. Each ρ
   * and η counts times its W's spectral radius.
   */
  Optional<Estimate> possibleUnitRoot() {
    Coefficients all = model.now.coefficients;
    return IntStream.range(0, model.now.equations)
        .mapToObj(
            i ->
                Dual.sum(
                        model.spec.form().weights() + 1,
                        a ->
                            Dual.constant(0, all.roles().size())
                                .plus(
                                    a == 0 ? 1 : model.spectrum(a - 1, workers).bounds().radius(),
                                    Dual.sumOf(
                                        all,
                                        ReducedForm.on(i, a - 1)
                                            .and(role -> role.equation() == i))))
                    .estimate("sum", all))
        .filter(sum -> sum.estimate() + ONE_SIDED * sum.stdError() >= 1)
        .findFirst();
  }

  private double past(int lag) {
    return Dual.sumOf(
            model.now.coefficients,
            ReducedForm.on(0, lag).and(role -> role.kind() == CoefficientRole.Kind.PAST_RESPONSE))
        .value();
  }
}
