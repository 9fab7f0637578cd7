package dev.spillover.internal.weights;

import dev.spillover.LogDetMethod;
import dev.spillover.LogDeterminant;
import dev.spillover.Normalization;
import dev.spillover.SpilloverException;
import dev.spillover.Weights;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Kronecker;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import java.util.List;

/** Units and the links between them. */
public record SpatialWeights(Units units, Network network, List<String> warnings)
    implements Weights {
  public static SpatialWeights of(Weights weights) {
    if (weights instanceof SpatialWeights own) {
      return own;
    }
    throw new SpilloverException("Weights must come from Weights.fromCsr or a reader");
  }

  @Override
  public int size() {
    return units.size();
  }

  @Override
  public int linkCount() {
    return network.operator().matrix().links();
  }

  @Override
  public List<String> ids() {
    return units.index().labels().texts();
  }

  @Override
  public Normalization normalization() {
    return network.normalization();
  }

  @Override
  public Weights normalized(Normalization normalization) {
    return new SpatialWeights(units, network.normalized(normalization), warnings);
  }

  @Override
  public double[] lag(double[] panel, int periods, int threads) {
    if (periods < 1 || panel.length != (long) periods * size()) {
      throw new SpilloverException(
          Words.count(panel.length, "value")
              + " are not "
              + Words.count(size(), "unit")
              + " by "
              + Words.count(periods, "period"));
    }
    try (Workers workers = new Workers(Limits.threads(threads))) {
      return Kronecker.multiply(
              network.operator().matrix(), network.unitAt(), List.of(panel), workers)
          .get(0);
    }
  }

  @Override
  public LogDeterminant logDeterminant(LogDetMethod method) {
    return new NetworkLogDeterminant(
        network, method, Runtime.getRuntime().availableProcessors(), Calls.DEFAULT_SEED);
  }

  @Override
  public String toString() {
    return units.source() + ": " + Words.count(size(), "unit") + ", " + network.describe();
  }
}
