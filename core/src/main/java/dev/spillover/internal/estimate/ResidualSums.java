package dev.spillover.internal.estimate;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.LevelEffects;
import dev.spillover.internal.effects.PeriodMeans;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.pass.Period;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.FittedLinks;
import dev.spillover.internal.sample.LagOperator;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the tests of a fit's errors need, from one pass. */
public final class ResidualSums implements Serializable {
  /** The parts that cost more than reading e. The others are left at zero. */
  public enum Part {
    LAGGED,
    LAGGED_VARIANCE,
    BY_UNIT
  }

  /** Over the periods, the square of the sum of e over the sum of its squares. */
  private double commonShocks;

  private double squares;
  private double lagged;
  private double laggedVariance;

  /** Each unit's sum of squares. */
  private final double[] byUnit;

  /** Each period's sum, if the effects are by level. */
  private final double[] byPeriod;

  /** Z'(W + W')e. */
  private final double[] slopes;

  private final @Nullable SerialSums serial;

  private ResidualSums(
      Pass pass, Set<Part> parts, @Nullable SerialSums serial, int periods, int slopes) {
    this.serial = serial;
    byPeriod = new double[periods];
    this.slopes = new double[slopes];
    byUnit = new double[serial != null || parts.contains(Part.BY_UNIT) ? pass.units() : 0];
  }

  /** For e = Bu, less the effects. θ is the share of each unit's mean that stays. */
  public static ResidualSums of(
      Problem problem, Combination u, Filter b, double theta, Set<Part> parts) {
    return of(problem, problem.effects().errors(u, b, theta, problem.workers()), parts, List.of());
  }

  /** For any errors. Only an uneven sample may name columns for {@link #slopes}. */
  public static ResidualSums of(
      Problem problem, Projection.PeriodVector errors, Set<Part> parts, List<SeriesColumn> z) {
    boolean uneven = problem.isUneven();
    List<DescribedColumn> net = problem.effects().net(z);
    int periods = problem.effects() instanceof LevelEffects ? problem.raw().periods() : 0;
    boolean overTime = SerialSums.applies(problem);
    boolean dynamic = problem.form().dynamic();
    Pass.Job<ResidualSums> job =
        block -> {
          ResidualSums sums =
              new ResidualSums(
                  block.pass(),
                  parts,
                  overTime ? new SerialSums(block.pass(), dynamic) : null,
                  periods,
                  net.size());
          block.forEach(
              period -> {
                double[] e = errors.in(period);
                sums.add(period.index(), e, block.pass());
                if (!uneven) {
                  sums.addLags(e, block.pass(), parts, block.workers());
                } else if (parts.contains(Part.LAGGED)) {
                  sums.addLagsAmongFitted(period, e, parts, net);
                }
              });
          return sums;
        };
    return problem.effects().pass(Projection.View.ORIGINAL).run(job, problem.workers()).stream()
        .reduce((total, later) -> total.append(later, problem.raw()))
        .orElseThrow();
  }

  /** For the errors of a cross-section. */
  public static ResidualSums of(double[] e, Pass pass, Set<Part> parts, Workers workers) {
    ResidualSums sums = new ResidualSums(pass, parts, null, 0, 0);
    sums.add(0, e, pass);
    sums.addLags(e, pass, parts, workers);
    return sums;
  }

  private void add(int period, double[] e, Pass pass) {
    double own = Vectors.dot(e, e);
    double sum = pass.periods() == 1 ? 0 : Vectors.sum(e);
    squares += own;
    commonShocks += own == 0 ? 0 : sum * sum / own;
    if (byPeriod.length > 0) {
      byPeriod[period] = sum;
    }
    double[] all = e.length < byUnit.length ? onAllUnits(e, pass.unitsIn(period).fitted()) : e;
    for (int unit = 0; unit < byUnit.length; unit++) {
      byUnit[unit] += all[unit] * all[unit];
    }
    if (serial != null) {
      serial.add(period, all, pass);
    }
  }

  private double[] onAllUnits(double[] e, int[] units) {
    double[] all = new double[byUnit.length];
    for (int row = 0; row < units.length; row++) {
      all[units[row]] = e[row];
    }
    return all;
  }

  private void addLags(double[] e, Pass pass, Set<Part> parts, Workers workers) {
    lagged +=
        parts.contains(Part.LAGGED) ? Vectors.dot(e, pass.times(pass.common(), 0, e, workers)) : 0;
    laggedVariance +=
        parts.contains(Part.LAGGED_VARIANCE)
            ? pass.common().weights().get(0).weightedLinks(Vectors.product(e, e))
            : 0;
  }

  private void addLagsAmongFitted(
      Period period, double[] e, Set<Part> parts, List<DescribedColumn> z) {
    FittedLinks w = FittedLinks.of(period.units());
    double[] both = w.bothWays(RowMatrix.of(e)).data();
    lagged += Vectors.dot(e, both) / 2;
    laggedVariance += parts.contains(Part.LAGGED_VARIANCE) ? w.weighted(Vectors.product(e, e)) : 0;
    double[] column = new double[e.length];
    for (int j = 0; j < z.size(); j++) {
      z.get(j).in(period).copy(0, column.length, column, 0, 1);
      slopes[j] += Vectors.dot(column, both);
    }
  }

  private ResidualSums append(ResidualSums later, Pass pass) {
    commonShocks += later.commonShocks;
    squares += later.squares;
    lagged += later.lagged;
    laggedVariance += later.laggedVariance;
    Vectors.addScaled(byUnit, 1, later.byUnit);
    Vectors.addScaled(byPeriod, 1, later.byPeriod);
    Vectors.addScaled(slopes, 1, later.slopes);
    if (serial != null) {
      serial.append(Objects.requireNonNull(later.serial), pass);
    }
    return this;
  }

  public double squares() {
    return squares;
  }

  /** e'We. */
  public double lagged() {
    return lagged;
  }

  public double[] slopes() {
    return slopes;
  }

  /** The variance of e'We under any variances, before the effects are allowed for. */
  public double laggedVariance() {
    return laggedVariance;
  }

  /**
   * {@link #ofPanel} for a fit that needs no other sum. It makes a pass only if there is a test.
   */
  public static List<TestResult> panelTests(
      Problem problem, Combination u, Filter b, double theta) {
    return testsPeriodEffects(problem) || SerialSums.applies(problem)
        ? of(problem, u, b, theta, Set.of()).ofPanel(problem)
        : List.of();
  }

  /** The tests for period effects and for serial correlation, where they apply. */
  public List<TestResult> ofPanel(Problem problem) {
    return ofPanel(problem, 0);
  }

  /** The same for errors that have lost so many dimensions besides the plain effects. */
  public List<TestResult> ofPanel(Problem problem, double lost) {
    return Stream.concat(
            periodEffects(problem).stream(),
            Stream.ofNullable(serial).flatMap(sums -> sums.test(problem, byUnit, lost).stream()))
        .toList();
  }

  /** Errors that the units share would look like such effects. */
  private static boolean testsPeriodEffects(Problem problem) {
    Variance.Reach reach = problem.variance().reach();
    return problem.raw().periods() > 1
        && !problem.spec().effects().ofPeriods()
        && (reach == Variance.Reach.NOTHING || reach == Variance.Reach.OWN_PAST);
  }

  /**
   * Whether the periods' mean errors are larger than independent ones allow. With effects by level
   * that is the LM test, and otherwise each period may have its own variance.
   */
  private Optional<TestResult> periodEffects(Problem problem) {
    if (!testsPeriodEffects(problem)) {
      return Optional.empty();
    }
    if (problem.effects() instanceof LevelEffects effects) {
      double sigma2 = squares / effects.freeObservations();
      // Dummies for the periods leave only rounding.
      double[] sums = commonShocks > 1e-10 ? byPeriod : new double[byPeriod.length];
      PeriodMeans means =
          PeriodMeans.of(
              effects.levels(), problem.sample().groupings().ofPeriods(), sums, problem.workers());
      return periodEffects(problem, means.squares() / sigma2, means.rank());
    }
    Pass pass = problem.raw();
    return periodEffects(
        problem,
        commonShocks * problem.effects().freePeriods() / pass.periods(),
        (int) IntStream.range(0, pass.periods()).filter(t -> pass.unitsIn(t).rows() > 0).count()
            - 1);
  }

  private static Optional<TestResult> periodEffects(Problem problem, double statistic, int free) {
    // If a unit's errors may persist, the periods may all tell the same, and then count as one.
    int df = problem.variance().reach() == Variance.Reach.NOTHING ? free : 1;
    return free > 0
        ? Optional.of(
            TestStatistic.chiSquare(
                Rejections.PERIOD_EFFECTS,
                "No shocks common to a period",
                statistic * df / free,
                df))
        : Optional.empty();
  }

  /** nR² of the units' squared errors on diag(WW'); nothing where that is constant. */
  public Optional<TestResult> varianceByLinks(LagOperator w, Pass pass) {
    double[] links =
        pass.once(List.of(ResidualSums.class, w), () -> direction(w.squaredSums(false)));
    double mean = squares / byUnit.length;
    double spread = 0;
    double along = 0;
    for (int unit = 0; unit < links.length; unit++) {
      spread += (byUnit[unit] - mean) * (byUnit[unit] - mean);
      along += (byUnit[unit] - mean) * links[unit];
    }
    return spread > 1e-20 * mean * squares
        ? Optional.of(Heteroskedasticity.byLinks(links.length * along * along / spread))
        : Optional.empty();
  }

  /** The unit vector along the deviations from the mean; empty if there are none. */
  private static double[] direction(double[] values) {
    double[] centred = values.clone();
    Vectors.centre(centred);
    double spread = Vectors.norm(centred);
    // Files carry six digits or more.
    return spread > 1e-5 * Vectors.norm(values)
        ? Vectors.scaled(centred, 1 / spread)
        : new double[0];
  }
}
