package dev.spillover.internal.specification;

import dev.spillover.LogDeterminantMethod;
import dev.spillover.internal.logdet.Interpolants;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.logdet.SmoothFunction;
import dev.spillover.internal.logdet.Stakes;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Wording;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.Network;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How the numbers are computed. Only the seed and an approximate log-determinant can move them.
 *
 * @param interpolants what the fits of a prepared model share; empty for a single fit
 */
public record Execution(
    int threads,
    @Nullable Duration timeLimit,
    long seed,
    LogDeterminantMethod logDet,
    Consumer<String> progress,
    Wording wording,
    Map<Network, Interpolants> interpolants) {
  /** Starts a stage that is a warning, which the result will hold too. */
  public static final String WARNING = "warning: ";

  public void warnEarly(Message warning) {
    progress.accept(WARNING + Message.texts(List.of(warning), wording).get(0));
  }

  /** Runs the fit, or a later request to its result, on its threads and within its time. */
  public <T> T call(Function<Workers, T> work) {
    return Calls.on(new Workers(threads, timeLimit), work);
  }

  public LogDetSource logDet(Network network, Workers workers) {
    return logDet(network, Stakes.UNKNOWN, workers);
  }

  /** The stakes say how accurate a series must be, if one has to stand in. */
  public LogDetSource logDet(Network network, Stakes stakes, Workers workers) {
    Interpolants shared = interpolants.get(network);
    return shared == null
        ? network.logDetOfFit(logDet, seed, stakes, workers)
        : shared.source(workers);
  }

  public boolean interpolates() {
    return !interpolants.isEmpty();
  }

  /** As {@link Interpolants#at}. A single fit always gets nothing. */
  public Optional<double[]> interpolated(
      Network network, Object key, SmoothFunction function, double rho, Workers workers) {
    Interpolants shared = interpolants.get(network);
    return shared == null ? Optional.empty() : shared.at(key, function, rho, workers);
  }

  /** The same for many fits on these weights. */
  public Execution interpolating(List<Network> networks) {
    Map<Network, Interpolants> shared = new HashMap<>();
    networks.forEach(
        network ->
            shared.put(
                network, new Interpolants(workers -> network.logDet(logDet, seed, workers))));
    return with(Map.copyOf(shared));
  }

  Execution with(Map<Network, Interpolants> shared) {
    return new Execution(threads, timeLimit, seed, logDet, progress, wording, shared);
  }
}
