package dev.spillover.internal.weights;

import dev.spillover.Interval;
import dev.spillover.LogDetMethod;
import dev.spillover.LogDeterminant;
import dev.spillover.SpilloverException;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.text.Limits;
import java.util.Arrays;

/** The log-determinant as embedders see it. */
public record NetworkLogDeterminant(
    Network network, LogDetMethod method, int threadCount, long probeSeed)
    implements LogDeterminant {
  /** The exact or approximate value at ρ, which is refused outside the source's interval. */
  public static double checkedValue(Network network, LogDetSource source, double rho) {
    // No eigenvalue exceeds the greatest row sum, which spares most calls the search for the ends.
    boolean surelyInside = Math.abs(rho) * network.operator().rowSums().greatest() < 0.99;
    double value =
        surelyInside || Range.of(source.bounds()).contains(rho) ? source.at(rho) : Double.NaN;
    if (!Double.isFinite(value)) {
      Range range = Range.of(source.bounds());
      throw new SpilloverException(
          range.contains(rho)
              ? "I - rho W has a vanishing pivot at rho = "
                  + rho
                  + "; move rho slightly, or use eigenvalues"
              : rho + " is outside the interval " + range + " of these weights");
    }
    return value;
  }

  @Override
  public double[] at(double[] rhos) {
    return Calls.onThreads(
        threadCount,
        workers -> {
          LogDetSource source = network.logDet(method, probeSeed, workers);
          return Arrays.stream(rhos).map(rho -> checkedValue(network, source, rho)).toArray();
        });
  }

  @Override
  public Interval interval() {
    return Calls.onThreads(
        threadCount, workers -> Range.of(network.logDet(method, probeSeed, workers).bounds()));
  }

  @Override
  public LogDeterminant threads(int threads) {
    return new NetworkLogDeterminant(network, method, Limits.threads(threads), probeSeed);
  }

  @Override
  public LogDeterminant seed(long seed) {
    return new NetworkLogDeterminant(network, method, threadCount, seed);
  }
}
