package dev.spillover.internal.result;

import dev.spillover.LogDeterminantMethod;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.factor.SparseFactor;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.sample.Stack;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.spectral.LagSum;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.spectral.SpatialOperator;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.Range;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a model by which responses act on responses, at given coefficients. Where W differs
 * by period, its units are the rows of a {@link Stack}, so each result is an average over the
 * periods, each with its own W held fixed.
 */
public final class Feedback {
  final Specification spec;
  final ReducedForm now;

  /** Null where all periods have the same W. */
  private final @Nullable Stack stack;

  private final IntFunction<LagOperator> lags;

  /** The largest that a series has left in tr(G)/n, where none was asked for. */
  final DoubleAccumulator traceError = new DoubleAccumulator(Math::max, 0);

  private final Lazy<Dynamics> dynamics = new Lazy<>();

  /** M may follow the weights. */
  public Feedback(Specification spec, List<LagOperator> lags, Coefficients coefficients) {
    this(spec, null, lags::get, coefficients);
  }

  private Feedback(
      Specification spec,
      @Nullable Stack stack,
      IntFunction<LagOperator> lags,
      Coefficients coefficients) {
    this.spec = spec;
    this.stack = stack;
    this.lags = lags;
    now = new ReducedForm(coefficients, spec.form().weights(), false);
  }

  static Feedback of(Specification spec, Sample sample, Coefficients coefficients) {
    if (!sample.balance().changing()) {
      return new Feedback(spec, sample.units().lags(), coefficients);
    }
    Stack stack = new Stack(sample.fittedPeriods(spec));
    return new Feedback(spec, stack, stack::lag, coefficients);
  }

  LagOperator first() {
    return lags.apply(0);
  }

  List<LagOperator> weights() {
    return IntStream.range(0, spec.form().weights()).mapToObj(lags).toList();
  }

  Optional<Stack> stack() {
    return Optional.ofNullable(stack);
  }

  /** Whether it has one equation and one W. */
  boolean isSingle() {
    return now.lags.length == 1;
  }

  Stack.Spectrum spectrum(int weights, Workers workers) {
    if (stack != null) {
      return stack.spectrum(weights, workers);
    }
    SpatialOperator w = lags.apply(weights).facts();
    return new Stack.Spectrum(w.bounds(workers), w.symmetricForm().isPresent(), w.hasCycles());
  }

  /** That of ρ under the first W, with its ends as sharp as this value needs. */
  Range intervalNear(double rho, Workers workers) {
    if (stack != null) {
      Range sure = Range.of(stack.spectrum(0, workers).bounds());
      if (!sure.isNearEnd(rho)) {
        return sure;
      }
    }
    Network network = first().network();
    return network.intervalNear(rho, spec.execution().logDet(network, workers), workers);
  }

  LagSum lagSum(ReducedForm form) {
    return LagOperator.sum(weights(), form.equations, form.lagValues());
  }

  public Dynamics dynamics(Workers workers) {
    return dynamics.get(() -> new Dynamics(now, weights(), resolvent(workers)));
  }

  private Resolvent resolvent(Workers workers) {
    if (isSingle()) {
      return first().filter(now.lags[0].value()).resolvent(workers);
    }
    SparseFactor factor = lagSum(now).factor(workers);
    return (b, transposed, tolerance, team) -> factor.solve(b, transposed);
  }

  /** The same for each unit, with one equation and one W. */
  UnitMultipliers byUnit(ReducedForm form, Workers workers) {
    if (!spec.form().hasLag()) {
      return UnitMultipliers.withoutLag(first());
    }
    double rho = form.lags[0].value();
    Range range = intervalNear(rho, workers);
    return UnitMultipliers.of(
        first(), rho, Math.min(rho - range.lower(), range.upper() - rho), workers);
  }

  Multipliers withoutLag() {
    return stack == null
        ? Multipliers.withoutLag(first().facts())
        : new BlockMultipliers(stack).withoutLag();
  }

  /** By factorising at the form's lags. */
  Multipliers multipliers(ReducedForm form, Workers workers) {
    if (!isSingle()) {
      return Multipliers.of(lagSum(form), first().size(), form.equations, workers);
    }
    double rho = form.lags[0].value();
    if (stack != null && Range.of(stack.spectrum(0, workers).bounds()).contains(rho)) {
      return new BlockMultipliers(stack).at(rho, spec.execution(), workers);
    }
    LagOperator first = first();
    LogDetSource source = spec.execution().logDet(first.network(), workers);
    if (!first.network().intervalNear(rho, source, workers).contains(rho)) {
      throw ModelFault.LONG_RUN_AT_EDGE.error();
    }
    source.overview();
    if (spec.execution().logDet() == LogDeterminantMethod.AUTO) {
      source.slopeError(rho).ifPresent(error -> traceError.accumulate(error / first.size()));
    }
    return Multipliers.of(
        first,
        rho,
        source.near(rho).curve(),
        () -> first.filter(rho, source.resolvent(rho)),
        spec.execution(),
        workers);
  }
}
