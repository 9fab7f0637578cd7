package dev.spillover.internal.design;

import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.List;

/** All that an estimator starts from. */
public record Problem(
    Specification spec, Sample sample, Design design, Notes notes, Workers workers) {
  public static Problem of(
      Specification spec, ColumnTable table, List<SpatialWeights> weights, Workers workers) {
    Notes notes = new Notes();
    notes.detail("Formula", spec.formula.text());
    List<SpatialWeights> all = new ArrayList<>(weights);
    if (spec.errorWeights != null) {
      all.add(spec.errorWeights);
    }
    spec.progress.onStage("joining the data and the weights");
    Sample sample = Sample.of(spec, table, spec.columns(), all, notes);
    notes.detail("Data", sample.describe(Words.count(sample.size(), "observation")));
    sample.describeWeights(weights.size(), notes);
    return new Problem(
        spec,
        sample,
        Design.of(
            spec,
            sample,
            (spec.hasLag() ? weights.size() : 0) + (spec.hasError() ? 1 : 0),
            workers),
        notes,
        workers);
  }

  public int size() {
    return sample.size();
  }

  /** Each W, without M. */
  public List<Lag> lags() {
    return sample.lags().subList(0, sample.lags().size() - (spec.errorWeights == null ? 0 : 1));
  }

  /** The first W. */
  public Lag lag() {
    return sample.lags().get(0);
  }

  /** M, which is W unless it was given apart. */
  public Lag errorLag() {
    return spec.errorWeights == null ? lag() : sample.lags().get(sample.lags().size() - 1);
  }

  public void stage(String description) {
    workers.stopIfInterrupted();
    spec.progress.onStage(description);
  }
}
