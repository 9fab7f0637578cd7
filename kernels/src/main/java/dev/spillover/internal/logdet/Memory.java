package dev.spillover.internal.logdet;

import dev.spillover.internal.factor.AnalysedMatrix;
import dev.spillover.internal.factor.Multifrontal;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.Ellipse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one method has learnt with one seed, for its later sources. It is safe to share. */
final class Memory {
  final Lazy<Ellipse> ellipse = new Lazy<>();
  private final Map<List<Integer>, Lazy<TraceSeries>> bySize = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable Multifrontal> idle = new AtomicReference<>();

  TraceSeries series(int order, int probes, Supplier<TraceSeries> probe) {
    return bySize.computeIfAbsent(List.of(order, probes), any -> new Lazy<>()).get(probe);
  }

  /** Lends the workspace of factorisations. A caller who finds it in use gets a new one. */
  <T> T withWorkspace(AnalysedMatrix matrix, Workers workers, Function<Multifrontal, T> work) {
    Multifrontal own =
        Optional.ofNullable(idle.getAndSet(null))
            .flatMap(kept -> kept.on(workers))
            .orElseGet(() -> new Multifrontal(matrix, workers));
    try {
      return work.apply(own);
    } finally {
      idle.set(own);
    }
  }
}
