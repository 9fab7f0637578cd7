package dev.spillover.internal.estimate.adjusted;

import dev.spillover.Correction;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.RowCompression;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ColumnAndLag;
import dev.spillover.internal.effects.LevelEffects;
import dev.spillover.internal.effects.Levels;
import dev.spillover.internal.effects.Residuals;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.effects.ShortFilter;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.ml.EffectiveSample;
import dev.spillover.internal.estimate.ml.SumOfSquares;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.PeriodUnits;
import dev.spillover.internal.sample.Stack;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.spectral.Resolvent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An equation's columns over the whole {@link Stack}, and its errors at any ρ and λ. */
final class ScoreColumns {
  /** How P depends on λ. */
  private enum Turning {
    /** B keeps the span of the effects. */
    NONE,
    /** Every row is fitted, so M acts on the columns once they have lost their plain effects. */
    ALL_ROWS,
    /** On complete rows, only the period effects turn, and only if M's rows have unequal sums. */
    COMPLETE_ROWS
  }

  final Problem problem;
  final Stack stack;
  final ShortColumns columns;

  /** Without the regressors that the others and the effects span. */
  final Equation equation;

  final Equation regressors;

  /** P at λ = 0. */
  final Projector plain;

  /** N₁; or without the correction, N. */
  final long observations;

  private final Turning turning;
  private final Projector turnable;

  /** The response, X and then any Wy; and M times each, if the errors are spatial. */
  private final List<SeriesColumn> described;

  private final List<double[]> values;
  private final List<double[]> lags;

  /**
   * The regression at one point.
   *
   * @param filtered PB times the response, X and any Wy
   * @param falls how fast e falls with each of ρ and λ
   * @param slopes the data's part of each score, N₁ e'v/e'e
   */
  record Errors(
      Projector p,
      List<double[]> filtered,
      double[] beta,
      double[] e,
      List<double[]> falls,
      double[] slopes) {}

  ScoreColumns(Problem problem) {
    this.problem = problem;
    Workers workers = problem.workers();
    ModelForm form = problem.form();
    stack = new Stack(problem.sample().periodUnits());
    int[] fitted = stack.fitted();
    Levels levels =
        problem.effects() instanceof LevelEffects effects
            ? effects.levels()
            : new Levels(List.of());
    plain = Projector.of(levels, stack.size(), fitted, fitted);
    turning = turning(fitted.length == stack.size());
    turnable = turning == Turning.COMPLETE_ROWS ? onAllRows() : plain;
    List<SeriesColumn> all = problem.equation().withOutcome();
    boolean readsLags = form.hasError() && turning != Turning.ALL_ROWS;
    columns =
        problem
            .effects()
            .compress(
                Stream.concat(
                        all.stream(),
                        SeriesColumn.lagged(readsLags ? all : List.of(), form.errorWeights())
                            .stream())
                    .toList(),
                workers);
    equation = problem.independent(problem.equation(), columns, new LeastSquares());
    regressors = equation.keeping(x -> !x.isRho());
    observations = isCorrected() ? problem.effects().freeObservations() : fitted.length;
    described = equation.columns();
    problem.raw().onlyPeriod().filter(any -> !form.hasError()).ifPresent(Period::forgetLags);
    values = read(described);
    lags =
        readsLags
            ? read(SeriesColumn.lagged(described, form.errorWeights()))
            : form.hasError()
                ? RowMatrix.mapColumns(
                    values, x -> stack.lag(form.errorWeights()).times(x, false, workers))
                : List.of();
    problem.raw().onlyPeriod().ifPresent(Period::forgetLags);
  }

  boolean isCorrected() {
    return problem.spec().effects().correction() != Correction.NONE;
  }

  boolean fitsAllRows() {
    return plain.fitted().length == stack.size();
  }

  /** Whether P depends on λ. */
  boolean turns() {
    return turning != Turning.NONE;
  }

  private Turning turning(boolean allRows) {
    if (!problem.form().hasError() || !problem.spec().effects().areFixed()) {
      return Turning.NONE;
    }
    return allRows
        ? Turning.ALL_ROWS
        : problem.spec().effects().ofPeriods() && !problem.errorLag().facts().rowSums().allEqual()
            ? Turning.COMPLETE_ROWS
            : Turning.NONE;
  }

  private Projector onAllRows() {
    List<PeriodUnits> all =
        problem.sample().periodUnits().stream()
            .map(period -> period.fitting(period.presence().acting()))
            .toList();
    List<Clusters> sets =
        problem.spec().effects().ofUnits()
            ? List.of(Clusters.ofUnits(all), Clusters.ofPeriods(all))
            : List.of(Clusters.ofPeriods(all));
    return Projector.of(
        new Levels(sets), stack.size(), plain.fitted(), Permutations.identity(stack.size()));
  }

  /** Net of the plain effects, wherever P would remove those anyway. */
  private List<double[]> read(List<SeriesColumn> wanted) {
    List<? extends DescribedColumn> net =
        turning == Turning.COMPLETE_ROWS ? wanted : problem.effects().net(wanted);
    double[][] whole = new double[net.size()][stack.size()];
    int[] fitted = plain.fitted();
    int[] firsts = problem.raw().firstObservations();
    problem
        .raw()
        .run(
            block -> {
              block.forEach(
                  period ->
                      period
                          .matrix(net)
                          .forBlocks(
                              period.workers,
                              (first, count, rows) -> {
                                int before = firsts[period.index()] + first;
                                for (int j = 0; j < whole.length; j++) {
                                  for (int row = 0; row < count; row++) {
                                    whole[j][fitted[before + row]] = rows[row * whole.length + j];
                                  }
                                }
                              }));
              return block.index();
            },
            problem.workers());
    return List.of(whole);
  }

  /**
   * e'e on short columns, if the likelihood counts so many observations. It is only near the truth
   * if P {@link #turns}.
   */
  SumOfSquares squares(long count) {
    List<double[]> both;
    if (turning == Turning.ALL_ROWS) {
      both =
          RowCompression.of(
              Stream.concat(
                      values.stream(),
                      plain.project(lags, Levels.FULL_ACCURACY, problem.workers()).stream())
                  .toList(),
              problem.workers());
    } else {
      both =
          columns.of(
              Stream.concat(
                      described.stream(),
                      SeriesColumn.lagged(
                          lags.isEmpty() ? List.of() : described, problem.form().errorWeights())
                          .stream())
                  .toList());
    }
    int size = described.size();
    List<ColumnAndLag> pairs =
        IntStream.range(0, size)
            .mapToObj(
                j ->
                    lags.isEmpty()
                        ? ColumnAndLag.withoutLag(both.get(j))
                        : new ColumnAndLag(both.get(j), both.get(size + j)))
            .toList();
    int k = regressors.coefficients().size();
    return new SumOfSquares(
        new EffectiveSample(Math.toIntExact(count), 1, 0, false),
        ShortFilter.PLAIN,
        regressors,
        pairs.subList(1, k + 1),
        pairs.get(0),
        k + 1 < size ? pairs.get(k + 1) : ColumnAndLag.withoutLag(new double[both.get(0).length]));
  }

  /**
   * The columns have lost their plain effects already, so the tolerance bears only on the little
   * that λ adds.
   */
  Errors at(Spreads point, double tolerance) {
    Workers workers = problem.workers();
    Projector p = turns() ? turnable.filtered(point.errors()) : plain;
    List<double[]> filtered =
        lags.isEmpty() ? values : Vectors.plusScaled(values, -point.errors().rho(), lags);
    filtered =
        turns()
            ? p.project(
                filtered, turning == Turning.ALL_ROWS ? tolerance : Levels.FULL_ACCURACY, workers)
            : filtered;
    List<double[]> small =
        lags.isEmpty() ? columns.of(described) : RowCompression.of(filtered, workers);
    int k = regressors.coefficients().size();
    boolean hasRho = k + 1 < small.size();
    double[] beta =
        LeastSquares.on(small.subList(1, k + 1))
            .coefficients(
                hasRho
                    ? Vectors.plusScaled(small.get(0), -point.rho(), small.get(k + 1))
                    : small.get(0));
    double[] weights = disturbance(beta, point.rho()).weights();
    double[] e = Vectors.combine(stack.size(), filtered, weights);
    List<double[]> falls = new ArrayList<>(filtered.subList(k + 1, filtered.size()));
    if (turning == Turning.ALL_ROWS) {
      falls.add(
          point
              .times(
                  point.count() - 1,
                  RowMatrix.of(e),
                  false,
                  Math.max(Resolvent.FULL_ACCURACY, tolerance / 100),
                  workers)
              .data());
    } else if (!lags.isEmpty()) {
      falls.add(Vectors.combine(stack.size(), lags, weights));
    }
    return new Errors(
        p,
        filtered,
        beta,
        e,
        falls,
        Vectors.scaled(Vectors.dots(falls, e), observations / Vectors.dot(e, e)));
  }

  /** u = y - Xβ - ρWy. */
  Combination disturbance(double[] beta, double rho) {
    return equation.residual(
        beta.length < equation.coefficients().size() ? Vectors.append(beta, rho) : beta);
  }

  Residuals residuals(Errors at, Spreads point) {
    Combination u = disturbance(at.beta, point.rho());
    Residuals usual = problem.residuals(equation, u, Filter.NONE, 1);
    double[] e = Vectors.gather(at.e, plain.fitted());
    if (turning != Turning.ALL_ROWS) {
      return usual.withErrors(e);
    }
    LevelEffects effects = (LevelEffects) problem.effects();
    RowMatrix rest = RowMatrix.of(Vectors.combine(stack.size(), values, u.weights()));
    RowMatrix more =
        at.p.effects(
            point.errors().apply(rest, false, problem.workers()),
            Levels.FULL_ACCURACY,
            problem.workers());
    double[] disturbances = rest.plusScaled(-1, plain.dummies(more)).data();
    double[] all = Vectors.plusScaled(effects.of(u), 1, more.data());
    return new Residuals(
        usual.count(),
        usual.rows(),
        usual.response(),
        () -> e,
        () -> disturbances,
        () -> effects.estimates(all).ofUnits(),
        () -> effects.estimates(all).ofPeriods(),
        () -> effects.estimates(all).absorbed());
  }
}
