package dev.spillover.internal.suite;

import dev.spillover.internal.workload.Work;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Carries a work's bytes and operations out of the JVM that JMH forks. */
public final class WorkProfiler implements InternalProfiler {
  private static final AtomicReference<@Nullable Work> WATCHED = new AtomicReference<>();

  static void watch(Work work) {
    WATCHED.set(work);
  }

  @Override
  public String getDescription() {
    return "the least work of one run";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    Work work = Objects.requireNonNull(WATCHED.get());
    return List.of(
        new ScalarResult("bytes", work.bytes(), "B/op", AggregationPolicy.AVG),
        new ScalarResult("operations", work.operations(), "flop/op", AggregationPolicy.AVG));
  }
}
