package dev.spillover.internal.variance;

import dev.spillover.internal.estimate.Variance;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.ErrorRules;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.VarianceMessage;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.function.Function;

/** Chooses the variance for what the errors may do. */
public final class Variances {
  private Variances() {}

  public static Variance of(
      ErrorRules errors, Specification spec, Sample sample, Notes notes, Workers workers) {
    int past = spec.form().dynamic() ? 1 : 0;
    int periods = sample.periods() - past;
    if (errors.lags != null && errors.lags >= periods) {
      throw VarianceMessage.TOO_MANY_LAGS.error(errors.lags, Words.count(periods, "period"));
    }
    if (errors.kind == ErrorRules.Kind.CONLEY
        && errors.lags != null
        && spec.effects().ofUnits()
        && periods < Conley.SHORT_PANEL) {
      notes.warn(VarianceMessage.LAGS_IN_SHORT_PANEL.of(Words.count(periods, "period")));
    }
    Function<String, Clusters> groups = column -> sample.groupings().by(column, notes, workers);
    return switch (errors.kind) {
      case IID -> new Classical();
      case ROBUST -> new Robust();
      case CLUSTER ->
          errors.clusters.isEmpty()
              ? new Clustered(List.of(sample.groupings().ofUnits()), List.of("unit"), notes)
              : new Clustered(
                  errors.clusters.stream().map(groups).toList(), errors.clusters, notes);
      case CONLEY -> new Conley(errors, UnitPlaces.of(errors, sample, notes, workers), notes);
      case DRISCOLL_KRAAY -> new DriscollKraay(periods, errors.lags, notes);
    };
  }
}
