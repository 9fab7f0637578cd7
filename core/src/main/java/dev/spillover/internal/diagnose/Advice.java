package dev.spillover.internal.diagnose;

import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.design.Equation;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Rejections;
import dev.spillover.internal.estimate.TestStatistic;
import dev.spillover.internal.estimate.ml.EffectiveSample;
import dev.spillover.internal.specification.ModelForm;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The model that some tests point to, what its fit must allow for, and why. */
record Advice(ModelType model, List<String> omissions, Set<Need> needs, String text) {
  enum Need {
    PERIOD_EFFECTS,
    UNEQUAL_VARIANCES,
    /**
     * The errors are spatial, which the quadratic moments would take for a lag; or only 2SLS has a
     * solution.
     */
    LINEAR_MOMENTS,
    /** W's rows do not sum to 1, so a likelihood cannot transform the period effects away. */
    NO_TRANSFORMATION,

    /** Its lags are left to 2SLS where they would be to GMM, and λ takes only equal variances. */
    UNEVEN_SAMPLE
  }

  static Advice of(Problem problem, ModelType model, List<String> omissions, String text) {
    if (problem.isUneven()) {
      return new Advice(model, omissions, Set.of(Need.UNEVEN_SAMPLE), text);
    }
    boolean transforms =
        !problem.spec().effects().ofPeriods() || EffectiveSample.rowsSumToOne(problem.lag());
    return new Advice(
        model, omissions, transforms ? Set.of() : Set.of(Need.NO_TRANSFORMATION), text);
  }

  /**
   * The lags of the response that are not needed. One stays if nothing else would be left to
   * estimate.
   */
  static List<String> omissions(Problem problem, Equation equation, List<String> needed) {
    boolean keepsLast =
        needed.isEmpty()
            && equation.keeping(Equation.Coefficient::isRegressor).coefficients().isEmpty();
    String kept = !keepsLast ? "" : problem.form().dynamic() ? ModelForm.TAU : ModelForm.RHO;
    return MomentTests.families(problem).stream()
        .filter(each -> !needed.contains(each) && !each.equals(kept))
        .toList();
  }

  static boolean rejects(List<TestResult> tests, String name) {
    return Rejections.of(tests, name, TestStatistic.LEVEL).isPresent();
  }

  Advice needing(Need need) {
    Set<Need> more = EnumSet.of(need);
    more.addAll(needs);
    return new Advice(model, omissions, more, text);
  }

  Advice saying(String words) {
    return new Advice(model, omissions, needs, words);
  }
}
