package dev.spillover.internal.diagnose;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.LevelProbes;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.estimate.LagMoment;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.FittedLinks;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tests on least squares' residuals where the sample is uneven. W is that among the fitted
 * rows, with the effects projected off on both sides, so that each score has mean zero however many
 * effects there are.
 */
final class AdjustedTests {
  final Problem problem;
  final Equation equation;
  final ShortColumns columns;
  final Combination u;
  final SpatialScores scores;

  /** The columns of WX that X and the effects do not span. */
  final List<double[]> durbin;

  final TestResult moran;

  AdjustedTests(Problem problem) {
    this.problem = problem;
    Projection effects = problem.effects();
    Equation given = problem.equation().keeping(Equation.Coefficient::isRegressor);
    List<DescribedColumn> all = new ArrayList<>(given.withOutcome());
    all.addAll(SeriesColumn.lagged(given.withOutcome(), 0));
    all.addAll(effects.absorbsConstant() ? List.of() : List.of(SeriesColumn.ONE));
    // The first pass finds the effects, which the second takes off before it lags.
    equation =
        problem.independent(given, effects.compress(all, problem.workers()), new LeastSquares());
    List<FittedLag> forward = lags(equation.columns(), false);
    List<FittedLag> back = lags(equation.rightSide(), true);
    columns =
        effects.compress(
            Stream.of(all, forward, back).<DescribedColumn>flatMap(List::stream).toList(),
            problem.workers());

    List<double[]> x = columns.of(equation.rightSide());
    LeastSquares span = LeastSquares.on(x);
    u = equation.residual(span.coefficients(columns.of(equation.response())));
    double[] e = columns.of(u);
    double[] wy = columns.of(equation.outcome().lagged(0));
    List<double[]> lagged = columns.of(forward);
    double[] we = Vectors.combine(e.length, lagged, u.weights());
    double[] wu = columns.of(new Combination(SeriesColumn.lagged(u.columns(), 0), u.weights()));
    LevelProbes.Traces traces = problem.probes(LevelProbes.FINE).traces(problem.workers());
    scores =
        new SpatialScores(
            new SpatialScores.Columns(
                x, e, wy, we, Vectors.plusScaled(wy, -1, we), Vectors.plusScaled(wy, -1, wu)),
            Vectors.dot(e, e) / effects.freeObservations(),
            effects.freePeriods(),
            LagMoment.of(problem, traces));
    durbin =
        columns.of(
            columns.extend(
                span,
                SeriesColumn.lagged(
                    equation.keeping(each -> !each.column().equals(SeriesColumn.ONE)).rightSide(),
                    0)));
    Pass pass = problem.raw();
    double weights =
        IntStream.range(0, pass.periods())
            .mapToDouble(t -> FittedLinks.of(pass.unitsIn(t)).sum())
            .sum();
    moran =
        new MoranTest(
                new MoranTest.Links(
                    pass.observations() / weights,
                    effects.freeObservations(),
                    traces.trace(),
                    traces.squares()),
                x,
                lagged.subList(1, lagged.size()),
                columns.of(back),
                columns.of(equation.response()),
                lagged.get(0))
            .ofResiduals();
  }

  private List<FittedLag> lags(List<SeriesColumn> own, boolean transposed) {
    return problem.effects().net(own).stream()
        .map(column -> new FittedLag(column, problem.raw(), transposed))
        .toList();
  }

  /** On the fitted rows of a cross-section. */
  double[] values(DescribedColumn column) {
    return problem
        .raw()
        .run(block -> block.map(period -> period.column(column)), problem.workers())
        .get(0)
        .get(0);
  }

  /** Moran's I of a cross-section's response, with only an intercept. */
  List<TestResult> ofResponse() {
    FittedLinks w = FittedLinks.of(problem.raw().unitsIn(0));
    double[] y = values(equation.outcome());
    double[] ones = Vectors.filled(y.length, 1);
    return new MoranTest(
            new MoranTest.Links(y.length / w.sum(), y.length, 0, w.weighted(ones)),
            List.of(ones),
            List.of(w.times(ones, false)),
            List.of(w.times(ones, true)),
            y,
            w.times(y, false))
        .ofResponse(problem, () -> y, values -> w.times(values, false));
  }
}
