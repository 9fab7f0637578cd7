package dev.spillover.internal.estimate.linear;

import dev.spillover.SpilloverException;
import dev.spillover.TestResult;
import dev.spillover.Transform;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Design;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ShortColumns;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Sandwich;
import dev.spillover.internal.estimate.Scores;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.specification.EffectRules;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The equations and their shared instruments, after the one pass that makes their short columns.
 */
public final class InstrumentedEquations {
  public final Problem problem;
  public final ShortColumns columns;
  public final Scores.Instruments instruments;

  /** Without the regressors that the others and the effects span. */
  public final List<Equation> equations;

  private final IdentityHashMap<Equation, IvRegression> regressions = new IdentityHashMap<>();

  /** The pass also takes in what {@code more} makes of each column of the equations. */
  public InstrumentedEquations(
      Problem problem, Function<SeriesColumn, Stream<DescribedColumn>> more) {
    this.problem = problem;
    Design design = problem.design();
    List<SeriesColumn> own =
        design.equations().stream().flatMap(equation -> equation.columns().stream()).toList();
    List<DescribedColumn> all = new ArrayList<>(design.instruments());
    all.addAll(own);
    design.equations().forEach(equation -> all.add(equation.outcome()));
    own.stream().flatMap(more).forEach(all::add);
    all.addAll(ErrorTests.lags(problem, own));
    columns = problem.effects().compress(all, problem.workers());
    equations =
        design.equations().stream()
            .map(equation -> problem.independent(equation, columns, new LeastSquares()))
            .toList();
    LeastSquares basis = new LeastSquares();
    List<SeriesColumn> kept = columns.extend(basis, design.instruments());
    instruments = new Scores.Instruments(kept, basis);
    for (SeriesColumn outside : design.outsideInstruments()) {
      if (!kept.contains(outside)
          || design.equations().stream()
              .allMatch(equation -> equation.columns().contains(outside))) {
        problem.notes().warn(Warning.INSTRUMENT_DROPPED.of(outside.series().name()));
      }
    }
    ModelForm form = problem.form();
    if (!form.instruments().outside().isEmpty()
        && form.instruments().endogenous().isEmpty()
        && !form.isSystem()) {
      problem
          .notes()
          .warn(
              Warning.ONLY_LAG_INSTRUMENTED.of(
                  form.hasLag()
                      ? "only the lags of the response are instrumented"
                      : "nothing is instrumented"));
    }
  }

  /** 2SLS, or the reason why the equation is not identified. */
  public IvRegression regression(Equation equation) {
    return regressions.computeIfAbsent(
        equation, any -> regression(equation, columns.of(equation.columns())));
  }

  /** The same on other short columns for y and Z. */
  public IvRegression regression(Equation equation, List<double[]> v) {
    String name =
        equations.size() > 1
            ? "the equation of " + equation.formula().response().text()
            : "the model";
    if (instruments.count() < v.size() - 1) {
      throw ModelFault.TOO_FEW_INSTRUMENTS.error(
          name,
          Words.count(v.size() - 1, "coefficient"),
          instruments.count(),
          Words.list(equation.keeping(Equation.Coefficient::endogenous).names()));
    }
    if (instruments.count() >= problem.effects().freeObservations()) {
      throw ModelFault.INSTRUMENT_FOR_EACH_ROW.error(name);
    }
    try {
      return new IvRegression(
          v.get(0), v.subList(1, v.size()), equation.names(), instruments.basis());
    } catch (SpilloverException e) {
      throw equations.size() > 1 ? ModelFault.IN_EQUATION.error(name, Message.of(e)) : e;
    }
  }

  /** Ω at the residuals of 2SLS. */
  public MomentVariance varianceAt(Equation equation, IvRegression regression) {
    return problem
        .middle(columns, instruments, List.of(equation.residual(regression.coefficients)))[0][0];
  }

  /** That of one equation by 2SLS, with no allowance for its coefficients in σ². */
  public double[][] covariance(IvRegression regression, MomentVariance omega) {
    return Sandwich.of(
        List.of(problem.bread(regression.influence(), problem.effects().freeObservations())),
        new MomentVariance[][] {{omega}});
  }

  /** Notes how the effects were removed, and what the moments are. */
  public void describe(int quadraticMoments) {
    EffectRules rules = problem.spec().effects();
    boolean within = rules.transform() == Transform.WITHIN;
    Notes notes = problem.notes();
    if (problem.spec().isPanel() || rules.areFixed()) {
      notes.detail(
          "Effects",
          rules.describe()
              + (rules.ofUnits()
                  ? ", by " + (within ? "the within transform" : "forward orthogonal deviations")
                  : ""));
    }
    int order = problem.form().instruments().order();
    if (quadraticMoments > 0) {
      notes.detail(
          "Moments", instruments.count() + " linear and " + quadraticMoments + " quadratic");
    } else {
      notes.detail(
          "Instruments",
          instruments.count() + (order > 0 ? ", with lags up to order " + order : ""));
    }
    if (within && problem.form().dynamic()) {
      notes.warn(Warning.WITHIN_BIAS.of());
    }
  }

  /**
   * An equation at these estimates. Its first-stage tests follow that of its overidentification,
   * and then come those of its errors, for which Ω is that of 2SLS.
   */
  public FittedEquation fitted(
      Equation equation,
      double[] theta,
      long divisor,
      Optional<TestResult> overidentification,
      MomentVariance omega) {
    Notes own = new Notes();
    List<TestResult> tests = new ArrayList<>(overidentification.stream().toList());
    IvRegression regression = regression(equation);
    tests.addAll(firstStages(equation, regression, own));
    tests.addAll(ErrorTests.of(this, equation, regression, omega));
    return fitted(equation, theta, divisor, List.copyOf(tests), own.warnings());
  }

  public FittedEquation fitted(
      Equation equation,
      double[] theta,
      long divisor,
      List<TestResult> tests,
      List<Message> warnings) {
    Combination u = equation.residual(theta);
    double[] e = columns.of(u);
    return new FittedEquation(
        Vectors.dot(e, e) / divisor,
        FittedEquation.pseudoR2(columns.of(equation.outcome()), e),
        problem.residuals(equation, u, Filter.NONE, 1),
        tests,
        warnings);
  }

  public List<TestResult> firstStages(Equation equation, IvRegression regression, Notes notes) {
    return regression.firstStages(
        j -> equation.coefficients().get(j).endogenous(),
        problem.effects().freeObservations(),
        notes);
  }

  public Estimation estimation(
      List<double[]> thetas, double[][] covariance, List<FittedEquation> fitted) {
    problem.describeStandardErrors();
    return new Estimation(
        Coefficients.of(
            equations, thetas.stream().flatMapToDouble(Arrays::stream).toArray(), covariance),
        List.copyOf(fitted));
  }
}
