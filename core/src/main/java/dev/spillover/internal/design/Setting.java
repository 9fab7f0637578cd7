package dev.spillover.internal.design;

import dev.spillover.internal.parallel.Workers;
import java.util.List;

/** What any estimator has at hand besides its columns. */
public record Setting(Specification spec, Sample sample, Notes notes, Workers workers) {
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
    return sample.lags().get(errorLagIndex());
  }

  /** M's place among the sample's lags. */
  public int errorLagIndex() {
    return spec.errorWeights == null ? 0 : sample.lags().size() - 1;
  }

  public void stage(String description) {
    workers.stopIfCancelled();
    spec.progress.accept(description);
  }
}
