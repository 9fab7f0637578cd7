package dev.spillover.internal.result;

import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.StreamedTable;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.Changes;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.design.TermValues;
import dev.spillover.internal.effects.Levels;
import dev.spillover.internal.effects.Residuals;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.PeriodUnits;
import dev.spillover.internal.sample.Presence;
import dev.spillover.internal.sample.RowSource;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.sample.Stack;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.SampleMessage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What all equations of a fit imply for each observation, in the order in which they were
 * estimated.
 */
final class Predictions {
  private final Specification spec;
  private final Sample sample;
  private final TermValues terms;
  private final List<Residuals> equations;
  private final Coefficients coefficients;
  private final List<PeriodUnits> periods;

  /** That of all periods, where they have the same W. */
  private final Lazy<Dynamics> common = new Lazy<>();

  Predictions(Specification spec, Sample sample, TermValues terms, Estimation estimation) {
    this.spec = spec;
    this.sample = sample;
    this.terms = terms;
    coefficients = estimation.coefficients();
    equations = estimation.equations().stream().map(FittedEquation::residuals).toList();
    periods = sample.fittedPeriods(spec);
  }

  /** y less the disturbances and all that they spill over. The past stays as it was observed. */
  double[] reducedForm(int equation) {
    List<double[]> disturbances =
        equations.stream().map(each -> each.disturbances().get()).toList();
    double[] spread = disturbances.get(equation);
    if (spec.form().hasLag()) {
      if (new Stack(periods).size() > spread.length) {
        throw SampleMessage.NO_REDUCED_FORM.error();
      }
      spread =
          spec.execution()
              .call(workers -> spread(disturbances, Map.of(), false, equation, workers));
    }
    return Vectors.plusScaled(equations.get(equation).response().get(), -1, spread);
  }

  /**
   * A row that is not fitted passes its change on too. A unit without a row has none of its own.
   */
  double[] change(ColumnTable changed, int equation) {
    int[] rows =
        sample.balance().isBalanced()
            ? equations.get(0).rows().get()
            : spec.execution().call(this::observedRows);
    Map<String, double[]> differences = Changes.of(spec, sample, terms, rows, changed);
    List<double[]> offsets =
        spec.form().formulas().stream()
            .map(
                formula ->
                    formula
                        .offset()
                        .map(offset -> differences.get(offset.name()))
                        .orElseGet(() -> new double[rows.length]))
            .toList();
    spec.form()
        .formulas()
        .forEach(
            formula -> formula.offset().ifPresent(offset -> differences.remove(offset.name())));
    for (String name : differences.keySet()) {
      if (!coefficients.regressors().contains(name)) {
        throw ModelFault.DROPPED_REGRESSOR_CHANGED.error(changed.source(), name);
      }
    }
    return spec.execution().call(workers -> spread(offsets, differences, true, equation, workers));
  }

  /** The table's row for each unit that has one, by period. */
  private int[] observedRows(Workers workers) {
    if (sample.rows().whole().isEmpty()) {
      throw StreamedTable.refusal("a number for each row");
    }
    int[] starts = sample.rows().blockStarts();
    int skipped = sample.periods() - periods.size();
    RowSource.Job<int[]> job =
        (block, source, team) ->
            IntStream.range(Math.max(skipped, starts[block]), starts[block + 1])
                .flatMap(
                    t -> {
                      PeriodUnits period = periods.get(t - skipped);
                      return Arrays.stream(
                          period
                              .fitting(period.presence().observed())
                              .ofFitted(source.apply(t).indices()));
                    })
                .toArray();
    return sample.rows().forBlocks(job, workers).stream().flatMapToInt(Arrays::stream).toArray();
  }

  /**
   * One equation's response on the fitted rows, which may carry on into later periods.
   *
   * @param shocks additions to each equation, on the observed rows
   * @param differences in the regressors, likewise
   */
  private double[] spread(
      List<double[]> shocks,
      Map<String, double[]> differences,
      boolean carries,
      int equation,
      Workers workers) {
    Stack stack = new Stack(periods);
    int count = equations.size();
    DoubleStream.Builder response = DoubleStream.builder();
    RowMatrix carried = RowMatrix.zeros(sample.units().size(), count);
    List<LagOperator> lags = sample.units().lags();
    Dynamics model = spec.form().hasLag() ? dynamics(workers) : null;
    for (int t = 0, first = 0; t < periods.size(); t++) {
      int period = t;
      Presence presence = periods.get(t).presence();
      int[] acting = Presence.listed(presence.acting());
      if (sample.balance().changing()
          && acting.length > 0
          && (t == 0 || !stack.areAlike(t, t - 1))) {
        lags =
            IntStream.range(0, spec.form().weights())
                .mapToObj(a -> stack.block(period, a))
                .toList();
        model =
            spec.form().hasLag() && lags.get(0).facts().sum() > 0
                ? new Feedback(spec, lags, coefficients).dynamics(workers)
                : null;
      }
      int[] observed =
          IntStream.range(0, acting.length)
              .filter(i -> presence.observed().get(acting[i]))
              .toArray();
      double[] state = carried.gatherRows(acting).data();
      addShocks(
          shocks, differences, new Window(first, observed, acting.length), lags, state, workers);
      first += observed.length;
      carried = carried.zerosLike();
      if (model != null && acting.length > 0) {
        state = model.solve(state, workers);
        if (carries) {
          Levels.addRows(
              model.carried(state, workers),
              0,
              Permutations.identity(acting.length),
              carried.data(),
              0,
              acting,
              count);
        }
      }
      for (int i = 0; i < acting.length; i++) {
        if (presence.fitted().get(acting[i])) {
          response.add(state[i * count + equation]);
        }
      }
    }
    return response.build().toArray();
  }

  /**
   * One period's observed rows: where they start among all, and their places among so many acting
   * units.
   */
  private record Window(int first, int[] places, int size) {
    double[] of(double[] all) {
      double[] own = new double[size];
      for (int i = 0; i < places.length; i++) {
        own[places[i]] = all[first + i];
      }
      return own;
    }
  }

  private void addShocks(
      List<double[]> shocks,
      Map<String, double[]> differences,
      Window window,
      List<LagOperator> lags,
      double[] state,
      Workers workers) {
    List<double[]> own = shocks.stream().map(window::of).toList();
    for (int j = 0; j < coefficients.roles().size() && window.size > 0; j++) {
      CoefficientRole role = coefficients.roles().get(j);
      double[] difference = differences.get(role.regressor());
      if (difference != null) {
        double[] column = window.of(difference);
        Vectors.addScaled(
            own.get(role.equation()),
            coefficients.value(j),
            role.lag() == CoefficientRole.UNLAGGED
                ? column
                : lags.get(0).times(column, false, workers));
      }
    }
    Arrays.setAll(state, at -> state[at] + own.get(at % own.size())[at / own.size()]);
  }

  /** Null where each period has its own. */
  private @Nullable Dynamics dynamics(Workers workers) {

    if (sample.balance().changing()) {
      checked(workers);
      return null;
    }
    return common.get(() -> checked(workers).dynamics(workers));
  }

  private Feedback checked(Workers workers) {
    Feedback model = Feedback.of(spec, sample, coefficients);
    if (!new Stability(model, workers).hasMeaning()) {
      throw ModelFault.NO_PREDICTION.error();
    }
    return model;
  }
}
