package dev.spillover.internal.estimate;

import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Turns a fit's tests into warnings. Most warn only at 1%, so that a right model seldom gets any. A
 * fault that also makes other tests reject gets one warning.
 */
public final class Rejections {
  public static final String PERIOD_EFFECTS = "period-effects";
  public static final String VARIANCE_BY_LINKS = "variance-by-neighbours";
  public static final String RESIDUAL_LM = "lm-residuals";
  public static final String ANSELIN_KELEJIAN = "anselin-kelejian";
  public static final String SERIAL_CORRELATION = "serial-correlation";
  public static final double LEVEL = 0.01;

  private static final String OVERIDENTIFICATION_TOO = ", and the overidentification test rejects";

  private Rejections() {}

  /** The test of this name, if there is one and it rejects. */
  public static Optional<TestResult> of(List<TestResult> tests, String name, double level) {
    return tests.stream().filter(test -> test.name().equals(name) && test.p() < level).findFirst();
  }

  /** Whether it warned. No variance helps a dynamic model, whose instruments then fail. */
  public static boolean warnOfSerialCorrelation(
      Problem problem, List<TestResult> tests, Notes notes) {
    Variance.Reach reach = problem.variance().reach();
    boolean dynamic = problem.form().dynamic();
    Optional<TestResult> test =
        of(tests, SERIAL_CORRELATION, LEVEL)
            .filter(
                any ->
                    dynamic
                        || reach == Variance.Reach.NOTHING
                        || reach == Variance.Reach.OTHER_UNITS);
    String also = of(tests, "overidentification", LEVEL).isPresent() ? OVERIDENTIFICATION_TOO : "";
    test.ifPresent(
        found ->
            notes.warn(
                (dynamic ? Warning.SERIAL_IN_DYNAMIC : Warning.SERIAL_CORRELATION)
                    .of(p(found), also, Remedies.withoutLambda(problem))));
    return test.isPresent();
  }

  public static void warn(Problem problem, List<TestResult> tests, Notes notes) {
    Specification spec = problem.spec();
    boolean serial = warnOfSerialCorrelation(problem, tests, notes);
    Function<String, Optional<String>> rejected = name -> of(tests, name, LEVEL).map(Rejections::p);
    Optional<String> shocks = rejected.apply(PERIOD_EFFECTS);
    Optional<String> residuals =
        rejected.apply(RESIDUAL_LM).or(() -> rejected.apply(ANSELIN_KELEJIAN));
    Optional<String> moments = rejected.apply("overidentification");
    boolean hasSac =
        Remedies.isPlain(spec.form())
            && residuals.isPresent()
            && Remedies.canFit(problem, ModelType.SAC);
    String also = moments.isPresent() && !serial ? OVERIDENTIFICATION_TOO : "";
    if (shocks.isPresent()) {
      // Spatial errors make the periods' means vary too.
      notes.warn(
          Warning.PERIOD_SHOCKS.of(
              shocks.get(), also, hasSac ? ", and then sac if the residuals stay correlated" : ""));
    } else if (residuals.isPresent()) {
      notes.warn(
          Warning.SPATIAL_RESIDUALS.of(residuals.get(), also, Remedies.forSpatialErrors(problem)));
    } else if (!serial) {
      moments.ifPresent(p -> notes.warn(Warning.OVERIDENTIFIED.of(p)));
    }

    rejected
        .apply(VARIANCE_BY_LINKS)
        .ifPresentOrElse(
            p ->
                notes.warn(
                    Warning.VARIANCE_FOLLOWS_LINKS.of(p, Remedies.forVariances(problem, true))),
            () ->
                of(tests, "koenker", TestStatistic.LEVEL)
                    .ifPresent(
                        test ->
                            notes.warn(
                                Warning.UNEQUAL_VARIANCES.of(
                                    p(test), Remedies.forVariances(problem, false)))));
    of(tests, "hausman", TestStatistic.LEVEL)
        .ifPresent(test -> notes.warn(Warning.RANDOM_EFFECTS_REJECTED.of(p(test))));
  }

  public static String p(TestResult test) {
    return test.p() < 1e-4 ? "< 0.0001" : "= " + Words.number(test.p(), 2);
  }
}
