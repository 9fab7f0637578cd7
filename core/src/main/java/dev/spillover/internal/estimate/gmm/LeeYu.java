package dev.spillover.internal.estimate.gmm;

import dev.spillover.Estimate;
import dev.spillover.Estimator;
import dev.spillover.SpilloverException;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.estimate.ClusterMoments;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.QuadraticForms;
import dev.spillover.internal.estimate.QuadraticMoments;
import dev.spillover.internal.estimate.Sandwich;
import dev.spillover.internal.estimate.linear.InstrumentedEquations;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.specification.ErrorRules;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Rule;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.VarianceMessage;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * GMM for panels, systems and several weights (Lee and Yu 2014). To the instruments of 2SLS it adds
 * the {@link QuadraticMoments}, and from 2SLS it makes two rounds. With the Ω of the last round,
 * the covariance of equations i and j is HᵢΩᵢⱼHⱼ', where H = (D'Ω⁻¹D)⁻¹D'Ω⁻¹.
 */
public final class LeeYu {
  public static final Method<Estimation> METHOD =
      new Method<>(
          "GMM (Lee and Yu)",
          "{METHOD GMM} on panels, systems, several {WEIGHTS} or correlated errors",
          Method.Needs.INSTRUMENTS,
          r ->
              r.by(Estimator.GMM)
                  && !r.form().hasError()
                  && (r.isPanel() || r.isJoint() || r.errors.areCorrelated()),
          List.of(
              Rule.WITHOUT_LAG,
              Rule.RANDOM_EFFECTS,
              Rule.CORRECTION,
              Rule.WITHIN,
              new Rule("{ABSORB}", "use {METHOD TWO_SLS}", r -> !r.absorb.isEmpty()),
              new Rule(
                  "clusters, and absent rows or weights that change,",
                  "use {METHOD TWO_SLS}",
                  r -> r.errors.kind == ErrorRules.Kind.CLUSTER && r.isUneven()),
              new Rule(
                  "two clusterings, Conley or Driscoll-Kraay",
                  "use {METHOD TWO_SLS}",
                  r ->
                      r.errors.areCorrelated()
                          && (r.errors.kind != ErrorRules.Kind.CLUSTER
                              || r.errors.clusters.size() > 1))),
          LeeYu::estimate);

  private static final int ROUNDS = 2;

  private static final int CLUSTERS_PER_MOMENT = 10;

  private final QuadraticForms moments;
  public final InstrumentedEquations data;

  /**
   * Equations after the rounds, and by group and pair the Ω that the last one used, and that of
   * 2SLS.
   */
  public record Solved(
      List<GmmSolution> solutions,
      List<MomentVariance[][]> variances,
      List<MomentVariance[][]> atStart) {}

  public LeeYu(Problem problem, QuadraticForms quadratic) {
    moments = quadratic;
    data =
        new InstrumentedEquations(
            problem,
            column ->
                IntStream.range(0, quadratic.count()).mapToObj(a -> quadratic.times(a, column)));
    data.describe(moments.count());
    problem.variance().clusters().ifPresent(this::requireEnough);
  }

  private void requireEnough(Clusters clusters) {
    int count = moments.count() + data.instruments.count();
    if (count > clusters.count) {
      throw VarianceMessage.MORE_MOMENTS_THAN_CLUSTERS.error(
          Words.count(count, "moment"), Words.count(clusters.count, "cluster"));
    }
    if (clusters.effectiveCount < CLUSTERS_PER_MOMENT * count) {
      data.problem
          .notes()
          .warn(
              VarianceMessage.FEW_CLUSTERS_FOR_GMM.of(
                  Words.number(clusters.effectiveCount, 3), Words.count(count, "moment")));
    }
  }

  /** One coefficient of the same model by this method, if it gives one. */
  public static Optional<Estimate> coefficient(Problem other, String name) {
    try {
      Problem own =
          Problem.of(
              other.spec(), other.sample(), true, other.variance(), new Notes(), other.workers());
      return estimate(own).coefficients().estimates().stream()
          .filter(each -> each.name().equals(name))
          .findFirst();
    } catch (SpilloverException | ArithmeticException e) {
      return Optional.empty();
    }
  }

  private static QuadraticForms forms(Problem problem) {
    if (problem.isUneven()) {
      return new UnevenMoments(problem);
    }
    return problem
        .variance()
        .clusters()
        .<QuadraticForms>map(clusters -> new ClusterMoments(problem, clusters))
        .orElseGet(() -> new QuadraticMoments(problem));
  }

  private static Estimation estimate(Problem problem) {
    LeeYu model = new LeeYu(problem, forms(problem));
    InstrumentedEquations data = model.data;
    Solved solved = model.solve(data.equations, true);
    MomentVariance[][] omega = solved.variances.get(0);
    List<double[]> thetas = solved.solutions.stream().map(GmmSolution::theta).toList();
    long free = problem.effects().freeObservations();
    List<Sandwich.Bread> breads = new ArrayList<>();
    List<FittedEquation> fitted = new ArrayList<>();
    for (int i = 0; i < thetas.size(); i++) {
      Equation equation = data.equations.get(i);
      breads.add(model.bread(equation, solved.solutions.get(i), omega[i][i]));
      fitted.add(
          data.fitted(
              equation,
              thetas.get(i),
              free,
              solved.solutions.get(i).overidentification(),
              solved.atStart.get(0)[i][i]));
      problem.warnOfDummies(equation, true);
    }
    return data.estimation(thetas, Sandwich.of(breads, omega), fitted);
  }

  /** On an uneven sample, the intervals of the response's lags allow for the objective's shape. */
  private Sandwich.Bread bread(Equation equation, GmmSolution solution, MomentVariance omega) {
    GmmProblem own = momentsOf(equation);
    List<double[]> influence = own.influence(solution.theta(), omega);
    for (int j = 0; data.problem.isUneven() && j < influence.size(); j++) {
      if (ModelForm.isReserved(equation.names().get(j))) {
        Vectors.scale(influence.get(j), own.widening(solution, omega, j));
      }
    }
    return new Sandwich.Bread(influence, 1);
  }

  public GmmProblem momentsOf(Equation equation) {
    List<double[]> v = data.columns.of(equation.columns());
    List<List<double[]>> products =
        IntStream.range(0, moments.count())
            .mapToObj(
                a ->
                    Vectors.plusScaled(
                        data.columns.of(
                            equation.columns().stream()
                                .map(column -> moments.times(a, column))
                                .toList()),
                        -moments.shift(a),
                        v))
            .toList();
    return new GmmProblem(v, products, data.instruments.basis().orthonormalBasis());
  }

  /**
   * The equations share their passes. They form one group if they are {@code joint}, and otherwise
   * one each.
   */
  public Solved solve(List<Equation> equations, boolean joint) {
    Problem problem = data.problem;
    List<double[]> thetas =
        equations.stream().map(equation -> data.regression(equation).coefficients).toList();
    List<MomentVariance[][]> atStart = List.of();
    for (int round = 1; ; round++) {
      problem.stage("weighting the moments, round " + round);
      List<double[]> starts = thetas;
      List<Combination> residuals =
          IntStream.range(0, starts.size())
              .mapToObj(i -> equations.get(i).residual(starts.get(i)))
              .toList();
      List<List<Combination>> groups =
          joint ? List.of(residuals) : residuals.stream().map(List::of).toList();
      List<MomentVariance[][]> variances =
          moments.middles(problem, data.columns, data.instruments, groups);
      List<GmmSolution> solutions = new ArrayList<>();
      for (int i = 0; i < starts.size(); i++) {
        MomentVariance omega = joint ? variances.get(0)[i][i] : variances.get(i)[0][0];
        solutions.add(momentsOf(equations.get(i)).round(starts.get(i), omega));
      }
      atStart = round == 1 ? variances : atStart;
      if (round == ROUNDS) {
        return new Solved(solutions, variances, atStart);
      }
      thetas = solutions.stream().map(GmmSolution::theta).toList();
    }
  }
}
