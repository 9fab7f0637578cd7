package dev.spillover.internal.estimate.gmm;

import dev.spillover.Estimator;
import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.GivenColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Scores;
import dev.spillover.internal.estimate.linear.ErrorTests;
import dev.spillover.internal.estimate.linear.InstrumentedEquations;
import dev.spillover.internal.estimate.linear.IvRegression;
import dev.spillover.internal.factor.TooMuchFillException;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Rule;
import dev.spillover.internal.spectral.DirectResolvent;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * y = ρWy + Xβ + e under unknown heteroskedasticity (Lin and Lee 2010). A round minimises g'Ω⁻¹g
 * for g = (e'Pe, Q'e). From 2SLS, one round of GMM uses P = W and Q = [X, WX, W²X]. With G and β
 * from that, a second uses P = G - diag(G) and Q = [X, GXβ]. The covariance is (D'Ω⁻¹D)⁻¹.
 */
public final class LinLee {
  public static final Method<Estimation> METHOD =
      new Method<>(
          "robust GMM (Lin and Lee)",
          "{METHOD GMM} on one cross-section",
          Method.Needs.ROBUST_INSTRUMENTS,
          r ->
              r.by(Estimator.GMM)
                  && !r.form().hasError()
                  && !r.isPanel()
                  && !r.isJoint()
                  && !r.errors.areCorrelated(),
          List.of(Rule.WITHOUT_LAG, Rule.INSTRUMENTS, Rule.uneven("use {METHOD TWO_SLS}")),
          problem -> new LinLee(problem).estimate());

  private final Problem problem;
  private final Workers workers;
  private final LagOperator w;
  private final Period rows;
  private final InstrumentedEquations data;
  private final Equation equation;

  private LinLee(Problem problem) {
    this.problem = problem;
    workers = problem.workers();
    w = problem.lag();
    rows = problem.raw().onlyPeriod().orElseThrow();
    data = new InstrumentedEquations(problem, column -> Stream.of(column.lagged(0)));
    equation = data.equations.get(0);
  }

  private Estimation estimate() {
    IvRegression regression = data.regression(equation);
    List<TestResult> ofErrors =
        ErrorTests.of(data, equation, regression, data.varianceAt(equation, regression));
    problem.warnOfDummies(equation, true);
    double[] first = roundWithW(regression.coefficients).theta();
    GmmSolution solution = secondRound(first);
    double[] theta = solution.theta();
    if (problem.form().estimatesRho()) {
      checkFirstRound(first[first.length - 1], theta[theta.length - 1]);
    }
    FittedEquation fitted =
        data.fitted(
            equation,
            theta,
            w.size() - theta.length,
            Stream.concat(solution.overidentification().stream(), ofErrors.stream()).toList(),
            List.of());
    return new Estimation(
        Coefficients.of(data.equations, theta, solution.covariance()), List.of(fitted));
  }

  /** A last estimate that is itself out of place gets its own warning. */
  private void checkFirstRound(double first, double last) {
    if (Math.abs(first) * w.facts().rowSums().greatest() > 1 - Range.EDGE) {
      Range interval =
          w.network()
              .intervalNear(
                  first, problem.spec().execution().logDet(w.network(), workers), workers);
      if (interval.isNearEnd(first) && !interval.isNearEnd(last)) {
        problem
            .notes()
            .warn(
                Warning.FIRST_STEP_AT_EDGE.of(
                    ModelForm.RHO, Words.number(first), interval.toString()));
      }
    }
  }

  private GmmSolution roundWithW(double[] start) {
    return round(
        start,
        data.columns,
        data.instruments,
        SeriesColumn.lagged(equation.columns(), 0),
        varianceForW(rows.values(equation.residual(start))));
  }

  private double varianceForW(double[] e) {
    return w.weightedLinks(Vectors.product(e, e));
  }

  /** {@code products} are P times y and Z, and {@code variance} is that of e'Pe at the start. */
  private GmmSolution round(
      double[] start,
      ShortColumns columns,
      Scores.Instruments instruments,
      List<? extends DescribedColumn> products,
      double variance) {
    double[][] linear =
        problem.middle(columns, instruments, List.of(equation.residual(start)))[0][0].linear();
    return new GmmProblem(
            columns.of(equation.columns()),
            List.of(columns.of(products)),
            instruments.basis().orthonormalBasis())
        .round(start, new MomentVariance(new double[][] {{variance}}, linear));
  }

  private GmmSolution secondRound(double[] start) {
    List<SeriesColumn> x = equation.keeping(Equation.Coefficient::isRegressor).rightSide();
    double rho = x.size() < start.length ? start[x.size()] : 0;
    rows.forgetLags();
    problem.stage("inverting I - rho W on its diagonal");
    DirectResolvent resolvent;
    try {
      resolvent = DirectResolvent.of(w.facts(), rho, workers);
    } catch (TooMuchFillException e) {
      problem.notes().warn(Warning.NO_BEST_MOMENT.of());
      problem.notes().detail("Standard errors", "robust to heteroskedasticity, with exact traces");
      return roundWithW(start);
    }
    BestMoment best =
        new BestMoment(w.filter(rho, resolvent), resolvent.diagonalOfG(workers), workers);
    problem.stage("forming the best moments");
    List<double[]> v = equation.columns().stream().map(rows::column).toList();
    List<double[]> gv =
        RowMatrix.mapColumns(v, columns -> best.filter().timesG(columns, false, 0, workers));
    List<DescribedColumn> candidates = new ArrayList<>(x);
    double[] mean =
        Vectors.combine(w.size(), gv.subList(1, gv.size()), Arrays.copyOf(start, x.size()));
    equation
        .left()
        .offset()
        .map(offset -> best.filter().timesG(RowMatrix.of(rows.column(offset)), false, 0, workers))
        .ifPresent(spread -> Vectors.addScaled(mean, 1, spread.data()));
    candidates.add(new GivenColumn(mean));
    List<GivenColumn> pv =
        IntStream.range(0, v.size())
            .mapToObj(
                j ->
                    new GivenColumn(
                        Vectors.plusScaled(
                            gv.get(j), -1, Vectors.product(best.diagonal(), v.get(j)))))
            .toList();
    ShortColumns columns =
        problem
            .effects()
            .compress(
                Stream.of(candidates, equation.columns(), pv).flatMap(List::stream).toList(),
                workers);
    double[] e = rows.values(equation.residual(start));
    double variance =
        best.variance(e, varianceForW(e), problem.spec().execution().seed(), problem.notes());
    LeastSquares basis = new LeastSquares();
    return round(
        start,
        columns,
        new Scores.Instruments(columns.extend(basis, candidates), basis),
        pv,
        variance);
  }
}
