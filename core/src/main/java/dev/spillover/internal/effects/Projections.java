package dev.spillover.internal.effects;

import dev.spillover.Transform;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.EffectRules;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;

/** Chooses the projection for a model's effects. */
public final class Projections {
  private Projections() {}

  private record NoEffects(Pass raw) implements Projection {
    @Override
    public Pass pass(View view) {
      return raw;
    }
  }

  /** An estimator with instruments takes forward deviations, unless the caller chose otherwise. */
  public static Projection of(
      Specification spec,
      Sample sample,
      Pass raw,
      boolean instrumented,
      Notes notes,
      Workers workers) {
    EffectRules rules = spec.effects();
    if (rules.areRandom()) {
      return new RandomEffects(new UnitEffects(raw, false, false, workers));
    }
    boolean forward = instrumented && rules.transform() == Transform.FOD;
    if (!rules.absorbed().isEmpty() || (rules.areFixed() && !raw.isBalanced())) {
      return new LevelEffects(spec, sample, raw, forward, notes, workers);
    }
    Projection overTime =
        rules.ofUnits()
            ? new UnitEffects(raw, forward, !spec.errors().isIid(), workers)
            : new NoEffects(raw);
    return rules.ofPeriods() ? new PeriodEffects(overTime) : overTime;
  }
}
