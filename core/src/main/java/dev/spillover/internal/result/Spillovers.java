package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.Impact;
import dev.spillover.LogDetMethod;
import dev.spillover.SpilloverException;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Design;
import dev.spillover.internal.design.Lag;
import dev.spillover.internal.design.Notes;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.factor.TooMuchFillException;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Csr;
import dev.spillover.internal.spectral.EigenBounds;
import dev.spillover.internal.spectral.LagSum;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.Range;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What follows from estimates that no search kept inside their intervals: warnings now, and impacts
 * on first request, since those cost factorisations.
 */
public final class Spillovers {
  private final Specification spec;
  private final Network first;
  private final List<Csr> weights;
  private final ReducedForm now;
  private final Lazy<List<Csr>> blocks = new Lazy<>();
  private final Lazy<Multipliers> shortRun = new Lazy<>();
  private final Lazy<Multipliers> longRun = new Lazy<>();

  private Spillovers(Specification spec, List<Lag> lags, Coefficients coefficients) {
    this.spec = spec;
    first = lags.get(0).network();
    weights = lags.stream().map(Lag::matrixByObservation).toList();
    now = new ReducedForm(coefficients, lags.size(), false);
  }

  /** Gives each equation's estimation its impacts, unless they are undefined. */
  public static void report(
      Specification spec,
      List<Lag> lags,
      Coefficients coefficients,
      List<Estimation> equations,
      Notes notes,
      Workers workers) {
    Spillovers model = new Spillovers(spec, lags, coefficients);
    if (!model.isInside(equations.get(0), notes, workers)) {
      notes.warn("the impacts are withheld, since the model has no meaning at these estimates");
      return;
    }
    Optional<ReducedForm> later =
        spec.dynamic && model.isStable(notes, workers)
            ? Optional.of(new ReducedForm(coefficients, lags.size(), true))
            : Optional.empty();
    for (int i = 0; i < equations.size(); i++) {
      int equation = i;
      equations.get(i).impacts = () -> model.impacts(later, equation);
      if (spec.dynamic) {
        equations.get(i).response =
            (regressor, horizon) -> model.response(regressor, equation, horizon);
      }
    }
  }

  /** Records a parameter's interval, and warns if the estimate is near an end or beyond it. */
  public static boolean reportInterval(
      String name, double value, Range range, Estimation estimation, Notes notes) {
    estimation.intervals.put(name, range);
    range.edgeWarning(name, value).ifPresent(notes::warn);
    return range.contains(value);
  }

  private boolean isSingle() {
    return now.lags.length == 1;
  }

  private boolean isInside(Estimation estimation, Notes notes, Workers workers) {
    double[] values = now.lagValues();
    if (isSingle()) {
      LogDetSource source = first.logDet(spec.logDet, spec.seed, workers);
      boolean inside =
          reportInterval(
              Design.RHO,
              values[0],
              first.intervalNear(values[0], source, workers),
              estimation,
              notes);
      if (inside && (spec.logDet == LogDetMethod.CHEBYSHEV || spec.logDet == LogDetMethod.MC)) {
        notes.detail("Log-determinant", "for the impacts: " + source.describe(values[0]));
      }
      return inside;
    }
    double reach =
        Double.isFinite(Vectors.sum(values))
            ? new LagSum(blocks(), values).reach(workers)
            : Double.POSITIVE_INFINITY;
    String rule =
        "the eigenvalues of the spatial lags, taken together, must have real parts below 1; they are at most "
            + Words.number(reach, 4);
    notes.detail("Range of rho", rule);
    if (reach > 1 - Range.EDGE) {
      notes.warn(
          "the estimates of rho are "
              + (reach < 1 ? "at the edge of" : "outside")
              + " their interval: "
              + rule);
    }
    return reach < 1;
  }

  private boolean isStable(Notes notes, Workers workers) {
    OptionalDouble ends = isSingle() ? radiusFromEnds(workers) : OptionalDouble.empty();
    double radius;
    try {
      radius = ends.orElseGet(() -> dynamics(workers).spectralRadius());
    } catch (TooMuchFillException e) {
      notes.warn(
          "stability is not checked and the long-run impacts are withheld, since "
              + e.getMessage());
      return false;
    }
    notes.detail(
        "Stability",
        "the step from one period to the next has a spectral radius of "
            + (radius < 1 && ends.isPresent() && !areEndsExact() ? "at most " : "")
            + Words.number(radius, 4));
    if (!(radius < 1)) {
      notes.warn(
          "the estimates are unstable, with the spectral radius "
              + Words.number(radius, 4)
              + ": a shock never dies out, so the long-run impacts are withheld; consider differencing the data");
    }
    return radius < 1;
  }

  private double past(int lag) {
    return now.coefficients
        .sum(ReducedForm.on(0, lag).and(slot -> slot.kind() == Slot.Kind.PAST_RESPONSE))
        .value();
  }

  /** Whether W's extreme eigenvalues are sure to give the spectral radius. */
  private boolean areEndsExact() {
    boolean positive = Math.min(now.lags[0].value(), Math.min(past(Slot.UNLAGGED), past(0))) >= 0;
    return first.operator().symmetricForm().isPresent()
        || (positive && first.operator().forEigenvalues().links() > 0);
  }

  /**
   * The largest |τ + ηλ|/(1 - ρλ) over W's eigenvalues λ. On large weights, the same over a disc
   * around them serves too, if that proves stability and so spares a factorisation.
   */
  private OptionalDouble radiusFromEnds(Workers workers) {
    double rho = now.lags[0].value();
    EigenBounds bounds = first.operator().bounds(workers);
    double radius =
        DoubleStream.of(areEndsExact() ? bounds.lowest().real() : -bounds.radius(), bounds.radius())
            .map(
                lambda ->
                    Math.abs(past(Slot.UNLAGGED) + past(0) * lambda)
                        / Math.max(0, 1 - rho * lambda))
            .max()
            .orElseThrow();
    return areEndsExact() || (radius < 1 && !first.operator().isSmall())
        ? OptionalDouble.of(radius)
        : OptionalDouble.empty();
  }

  /** For each of the weights and each pair of equations, W from the one to the other. */
  private List<Csr> blocks() {
    int size = now.equations;
    return blocks.get(
        () ->
            IntStream.range(0, now.lags.length)
                .mapToObj(
                    p -> weights.get(p / size / size).asBlock(size, p / size % size, p % size))
                .toList());
  }

  private Dynamics dynamics(Workers workers) {
    return new Dynamics(
        now, weights, new LagSum(blocks(), now.lagValues()).factor(workers), workers);
  }

  private List<Estimate> response(String regressor, int equation, int horizon) {
    String name = Words.find("regressor", regressor, now.coefficients.regressors(), any -> any);
    return Calls.onThreads(
        spec.threads,
        workers ->
            dynamics(workers)
                .response(name, equation, Limits.within("--horizon", horizon, 0, Limits.HORIZON)));
  }

  private List<Impact> impacts(Optional<ReducedForm> later, int equation) {
    List<Impact> impacts = Impacts.of(now, shortRun.get(() -> multipliers(now)), equation);
    return later
        .map(
            form ->
                Impacts.withLongRun(
                    impacts, Impacts.of(form, longRun.get(() -> multipliers(form)), equation)))
        .orElse(impacts);
  }

  private Multipliers multipliers(ReducedForm form) {
    double[] values = form.lagValues();
    return Calls.onThreads(
        spec.threads,
        workers -> {
          if (!isSingle()) {
            return Multipliers.of(
                blocks(),
                form.equations,
                new LagSum(blocks(), values).derivatives(workers),
                workers);
          }
          LogDetSource source = first.logDet(spec.logDet, spec.seed, workers);
          if (!first.intervalNear(values[0], source, workers).contains(values[0])) {
            throw new SpilloverException(
                "the long run is too near the edge of the interval of rho for this --logdet");
          }
          source.overview();
          return Multipliers.of(
              first.operator(),
              values[0],
              source.near(values[0]).curve(),
              () -> source.resolvent(values[0]),
              workers);
        });
  }
}
