package dev.spillover.internal.diagnose;

import dev.spillover.Correction;
import dev.spillover.Diagnostics;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.ModelType;
import dev.spillover.internal.diagnose.Advice.Need;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Request;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The options of a fit that follows the advice on all equations. An option at its default is null.
 */
public record AdvisedFit(
    ModelType model,
    @Nullable Estimator estimator,
    boolean robust,
    boolean dynamic,
    @Nullable Effects effects,
    @Nullable Correction correction,
    List<String> omitted) {
  /** For the request that was diagnosed, with so many weights. */
  public static AdvisedFit of(Request given, int weights, List<Diagnostics> equations) {
    List<Advice> all = equations.stream().map(each -> ((Findings) each).advised()).toList();
    Predicate<Need> needed = need -> all.stream().anyMatch(each -> each.needs().contains(need));
    ModelType model =
        all.stream().anyMatch(each -> each.model() == ModelType.SDM)
            ? ModelType.SDM
            : all.get(0).model();
    boolean error = ModelForm.hasError(model);
    boolean lagOnly = ModelForm.hasLag(model) && !error;
    boolean dynamic = given.dynamic && lagOnly;
    boolean correlated = given.errors.areCorrelated();
    boolean uneven = needed.test(Need.UNEVEN_SAMPLE);
    boolean robust =
        !correlated
            && (!given.errors.isIid() || needed.test(Need.UNEQUAL_VARIANCES))
            && !(error && (given.isPanel() || uneven));
    boolean byMoments =
        (robust && error)
            || (lagOnly
                && (robust
                    || dynamic
                    || all.size() > 1
                    || weights > 1
                    || needed.test(Need.NO_TRANSFORMATION)));
    return new AdvisedFit(
        model,
        needed.test(Need.LINEAR_MOMENTS) || (correlated && lagOnly) || (uneven && byMoments)
            ? Estimator.TWO_SLS
            : byMoments ? Estimator.GMM : null,
        robust,
        dynamic,
        needed.test(Need.PERIOD_EFFECTS) ? Effects.BOTH : given.effects,
        error && needed.test(Need.NO_TRANSFORMATION) ? Correction.NONE : null,
        all.get(0).omissions().stream()
            .filter(
                name -> lagOnly && all.stream().allMatch(each -> each.omissions().contains(name)))
            .toList());
  }
}
