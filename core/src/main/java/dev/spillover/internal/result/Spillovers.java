package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.Impact;
import dev.spillover.Interval;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.internal.design.Cause;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.Maximum;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.SpatialParameter;
import dev.spillover.internal.factor.TooMuchFillException;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.specification.Execution;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Option;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Range;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the coefficients imply: warnings now, and impacts on first request, since those cost
 * factorisations unless the estimator has left its own at hand.
 */
final class Spillovers {
  private final Execution execution;
  private final Map<String, Range> intervals;

  /** Null if the model has no impacts, or none at these estimates. */
  private final @Nullable Feedback model;

  private final Optional<ReducedForm> later;
  private final Lazy<Multipliers> shortRun = new Lazy<>();
  private final Lazy<Multipliers> longRun = new Lazy<>();

  /** Whether an estimate is outside its interval, or a shock would never die out. */
  private boolean unstable;

  /** Whether the data cannot rule out that a shock never dies out. */
  private boolean longRunInDoubt;

  /** The regressors that have lost their own column or that of their lag. */
  private final Set<String> unsplit;

  private final Optional<AverageImpacts> averages;
  private final Lazy<AverageImpacts.Found> averaged = new Lazy<>();

  Spillovers(Problem problem, Estimation estimation) {
    execution = problem.spec().execution();
    intervals = new HashMap<>();
    Notes notes = problem.notes();
    ModelForm form = problem.form();
    Coefficients coefficients = estimation.coefficients();
    for (Estimate each : coefficients.estimates()) {
      Range range = estimation.intervals().get(each.name());
      if (range != null) {
        reportInterval(each.name(), each.estimate(), range, notes);
      }
    }
    Feedback feedback =
        form.hasLag() || form.hasDurbin()
            ? Feedback.of(problem.spec(), problem.sample(), coefficients)
            : null;
    boolean settles = false;
    Optional<SpatialParameter> found = estimation.maximum().flatMap(Maximum::lag);
    if (feedback != null && found.isPresent()) {
      SpatialParameter rho = found.get();
      shortRun.get(
          () ->
              Multipliers.of(
                  problem.lag(),
                  rho.value(),
                  rho.logDet(),
                  rho::filter,
                  execution,
                  problem.workers()));
    } else if (feedback != null && feedback.isSingle() && !form.estimatesRho() && !form.dynamic()) {
      shortRun.get(feedback::withoutLag);
    } else if (feedback != null) {
      problem.stage("checking the estimates");
      Stability stability = new Stability(feedback, problem.workers());
      if (isInside(stability, estimation.maximum().isEmpty(), notes)) {
        settles = form.dynamic() && isStable(stability, notes);
      } else {
        notes.warn(Warning.IMPACTS_WITHHELD.of());
        unstable = true;
        feedback = null;
      }
    }
    model = feedback;
    unsplit = unsplit(problem, coefficients);
    averages = feedback == null ? Optional.empty() : averages(problem, estimation, feedback);
    later =
        settles
            ? Optional.of(new ReducedForm(coefficients, form.weights(), true))
            : Optional.empty();
  }

  private static Set<String> unsplit(Problem problem, Coefficients coefficients) {
    Set<String> names = new HashSet<>();
    for (Equation equation :
        problem.form().hasDurbin() ? problem.design().equations() : List.<Equation>of()) {
      for (CoefficientRole lag : equation.keeping(Equation.Coefficient::isDurbinTerm).roles()) {
        if (coefficients.roles().stream()
                .filter(
                    role ->
                        role.equation() == lag.equation()
                            && role.regressor().equals(lag.regressor()))
                .count()
            == 1) {
          names.add(lag.regressor());
        }
      }
    }
    names.remove("");
    if (!names.isEmpty()) {
      problem
          .notes()
          .warn(Warning.ONLY_TOTAL_IMPACT.of(Words.list(names.stream().sorted().toList())));
    }
    return names;
  }

  private static Optional<AverageImpacts> averages(
      Problem problem, Estimation estimation, Feedback feedback) {
    List<Cause> causes =
        problem.form().formulas().stream()
            .flatMap(formula -> Cause.of(formula, problem.design().terms()).stream())
            .toList();
    if (causes.isEmpty()) {
      return Optional.empty();
    }
    if (!feedback.isSingle() || problem.spec().sample().streamed()) {
      problem
          .notes()
          .warn(
              Warning.NO_AVERAGE_IMPACTS.of(
                  Words.list(causes.stream().map(Cause::name).distinct().toList()),
                  feedback.isSingle() ? "a streamed panel" : "a system or several weights"));
      return Optional.empty();
    }
    return Optional.of(new AverageImpacts(problem, estimation, causes));
  }

  /** About the impacts that have been computed on request so far. */
  Optional<Message> warningOfSeries() {
    return Optional.ofNullable(model)
        .map(known -> known.traceError.get())
        .filter(error -> error > 0)
        .map(error -> Warning.IMPACTS_BY_SERIES.of(Words.number(error, 1)));
  }

  boolean isUnstable() {
    return unstable;
  }

  Optional<Interval> interval(String coefficient) {
    return Optional.ofNullable(intervals.get(coefficient));
  }

  /** Records a parameter's interval, and warns if the estimate is near an end or beyond it. */
  private void reportInterval(String name, double value, Range range, Notes notes) {
    if (intervals.putIfAbsent(name, range) != null) {
      return;
    }
    range.edgeWarning(name, value).ifPresent(notes::warn);
    unstable |= !range.contains(value);
  }

  private boolean isInside(Stability stability, boolean describesLogDet, Notes notes) {
    Optional<Range> interval = stability.interval();
    if (interval.isPresent()) {
      double rho = stability.rho();
      reportInterval(ModelForm.RHO, rho, interval.get(), notes);
      boolean approximate =
          execution.logDet() == LogDeterminantMethod.CHEBYSHEV
              || execution.logDet() == LogDeterminantMethod.MC;
      if (interval.get().contains(rho) && describesLogDet && approximate) {
        notes.detail(
            "Log-determinant",
            "for the impacts: "
                + execution
                    .logDet(stability.model().first().network(), stability.workers())
                    .describe(rho));
      }
      stability
          .model()
          .stack()
          .flatMap(
              stack -> new BlockMultipliers(stack).approximation(rho, 1 / interval.get().upper()))
          .ifPresent(text -> notes.detail("Impacts", text));
      return interval.get().contains(rho);
    }
    double reach = stability.reach();
    String rule =
        "the eigenvalues of the spatial lags, taken together, must have real parts below 1; they are at most "
            + Words.number(reach, 4);
    notes.detail("Range of rho", rule);
    if (reach > 1 - Range.EDGE) {
      notes.warn(Warning.LAGS_AT_EDGE.of(reach < 1 ? "at the edge of" : "outside", rule));
    }
    return reach < 1;
  }

  private boolean isStable(Stability stability, Notes notes) {
    Stability.Step step;
    try {
      step = stability.step();
    } catch (TooMuchFillException e) {
      notes.warn(Warning.STABILITY_UNCHECKED.of(Message.of(e)));
      return false;
    }
    String radius = Words.number(step.radius(), 4);
    notes.detail(
        "Stability",
        "the step from one period to the next has a spectral radius of "
            + (step.bound() ? "at most " : "")
            + radius);
    if (!(step.radius() < 1)) {
      unstable = true;
      notes.warn(Warning.UNSTABLE.of(radius));
    } else {
      stability
          .possibleUnitRoot()
          .ifPresent(
              sum -> {
                longRunInDoubt = true;
                notes.warn(
                    Warning.POSSIBLE_UNIT_ROOT.of(
                        Words.number(sum.estimate(), 3), Words.number(sum.stdError(), 2)));
              });
    }
    return step.radius() < 1;
  }

  List<Estimate> response(String regressor, int equation, int horizon) {
    return overTime(regressor, equation, horizon, TimePaths::totals);
  }

  List<Impact> impactsOverTime(String regressor, int equation, int horizon) {
    return overTime(
        regressor,
        equation,
        horizon,
        paths -> paths.impacts(!unsplit.contains(regressor), execution.seed()));
  }

  private <T> T overTime(String regressor, int equation, int horizon, Function<TimePaths, T> part) {
    Feedback known = model;
    if (known == null || !known.spec.form().dynamic()) {
      throw ModelFault.NO_RESPONSE_OVER_TIME.error();
    }
    String name =
        Words.find("regressor", regressor, known.now.coefficients.regressors(), any -> any);
    int periods = Limits.within(Option.HORIZON, horizon, 0, Limits.HORIZON);
    return execution.call(
        workers ->
            part.apply(new TimePaths(known.dynamics(workers), name, equation, periods, workers)));
  }

  List<Impact> impacts(int equation) {
    Feedback known = model;
    if (known == null) {
      return List.of();
    }
    List<Impact> now =
        impacts(known.now, shortRun.get(() -> multipliers(known, known.now)), equation);
    return later
        .map(
            form ->
                Impacts.withLongRun(
                    now, impacts(form, longRun.get(() -> multipliers(known, form)), equation)))
        .orElse(now);
  }

  private List<Impact> impacts(ReducedForm form, Multipliers multipliers, int equation) {
    return form.coefficients.regressors().stream()
        .map(
            name -> {
              Impacts.Parts parts = Impacts.of(form, multipliers, equation, name, 1);
              return (unsplit.contains(name) ? parts.totalOnly() : parts)
                  .named(name, form.coefficients);
            })
        .toList();
  }

  AverageImpacts.Found averages() {
    Feedback known = model;
    return known == null || averages.isEmpty()
        ? AverageImpacts.Found.NONE
        : averaged.get(
            () -> execution.call(workers -> averages.get().of(known, later, unsplit, workers)));
  }

  /** The averages in place of their terms, and no long run that is in doubt. */
  List<Impact> forPeople(List<Impact> impacts) {
    return Stream.concat(
            averages().impacts().stream(),
            impacts.stream().filter(impact -> !averages().replaced().contains(impact.name())))
        .map(impact -> longRunInDoubt ? Impacts.Found.of(impact, Optional.empty()) : impact)
        .toList();
  }

  private Multipliers multipliers(Feedback known, ReducedForm form) {
    return execution.call(workers -> known.multipliers(form, workers));
  }
}
