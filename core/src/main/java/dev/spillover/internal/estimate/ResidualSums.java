package dev.spillover.internal.estimate;

import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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

  private final @Nullable SerialSums serial;

  private ResidualSums(Pass pass, Set<Part> parts, @Nullable SerialSums serial) {
    this.serial = serial;
    byUnit = new double[serial != null || parts.contains(Part.BY_UNIT) ? pass.units() : 0];
  }

  /** For e = Bu, less the effects. θ is the share of each unit's mean that stays. */
  public static ResidualSums of(
      Problem problem, Combination u, Filter b, double theta, Set<Part> parts) {
    Projection.PeriodVector errors = problem.effects().errors(u, b, theta, problem.workers());
    boolean overTime = SerialSums.applies(problem);
    boolean dynamic = problem.form().dynamic();
    Pass.Job<ResidualSums> job =
        block -> {
          ResidualSums sums =
              new ResidualSums(
                  block.pass(), parts, overTime ? new SerialSums(block.pass(), dynamic) : null);
          block.forEach(
              period ->
                  sums.add(
                      period.index(), errors.in(period), block.pass(), parts, block.workers()));
          return sums;
        };
    return problem.effects().pass(Projection.View.ORIGINAL).run(job, problem.workers()).stream()
        .reduce(ResidualSums::append)
        .orElseThrow();
  }

  /** For the errors of a cross-section. */
  public static ResidualSums of(double[] e, Pass pass, Set<Part> parts, Workers workers) {
    ResidualSums sums = new ResidualSums(pass, parts, null);
    sums.add(0, e, pass, parts, workers);
    return sums;
  }

  private void add(int period, double[] e, Pass pass, Set<Part> parts, Workers workers) {
    double own = Vectors.dot(e, e);
    squares += own;
    commonShocks += own == 0 || pass.periods() == 1 ? 0 : Math.pow(Vectors.sum(e), 2) / own;
    lagged +=
        parts.contains(Part.LAGGED) ? Vectors.dot(e, pass.times(pass.common(), 0, e, workers)) : 0;
    laggedVariance +=
        parts.contains(Part.LAGGED_VARIANCE)
            ? pass.common().weights().get(0).weightedLinks(Vectors.product(e, e))
            : 0;
    for (int unit = 0; unit < byUnit.length; unit++) {
      byUnit[unit] += e[unit] * e[unit];
    }
    if (serial != null) {
      serial.add(period, e);
    }
  }

  private ResidualSums append(ResidualSums later) {
    commonShocks += later.commonShocks;
    squares += later.squares;
    lagged += later.lagged;
    laggedVariance += later.laggedVariance;
    Vectors.addScaled(byUnit, 1, later.byUnit);
    if (serial != null) {
      serial.append(Objects.requireNonNull(later.serial));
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

  /** The variance of e'We under any variances, before the effects are allowed for. */
  public double laggedVariance() {
    return laggedVariance;
  }

  /**
   * {@link #ofPanel} for a fit that needs no other sum. It makes a pass only if there is a test.
   */
  public static List<TestResult> panelTests(
      Problem problem, Combination u, Filter b, double theta) {
    return !problem.isUneven() && (testsPeriodEffects(problem) || SerialSums.applies(problem))
        ? of(problem, u, b, theta, Set.of()).ofPanel(problem)
        : List.of();
  }

  /** The tests for period effects and for serial correlation, where they apply. */
  public List<TestResult> ofPanel(Problem problem) {
    return Stream.concat(
            periodEffects(problem).stream(),
            Stream.ofNullable(serial).flatMap(sums -> sums.test(byUnit).stream()))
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
   * Whether the periods' mean errors are larger than independent ones allow, whatever their
   * variances.
   */
  private Optional<TestResult> periodEffects(Problem problem) {
    int periods = problem.raw().periods();
    // If a unit's errors may persist, the periods may all tell the same, and then count as one.
    int df = problem.variance().reach() == Variance.Reach.NOTHING ? periods - 1 : 1;
    return testsPeriodEffects(problem)
        ? Optional.of(
            TestStatistic.chiSquare(
                Rejections.PERIOD_EFFECTS,
                "No shocks common to a period",
                commonShocks * problem.effects().freePeriods() / periods * df / (periods - 1),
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
        ? Optional.of(
            TestStatistic.chiSquare(
                Rejections.VARIANCE_BY_LINKS,
                "Equal variances (by neighbours)",
                links.length * along * along / spread,
                1))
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
