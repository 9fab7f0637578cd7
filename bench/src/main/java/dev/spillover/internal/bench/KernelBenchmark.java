package dev.spillover.internal.bench;

import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.simd.Simd;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * What the kernels' benchmarks share: one thread, and the vector kernels beside the scalar ones.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"})
public abstract class KernelBenchmark {
  @Param({"vector", "scalar"})
  public String kernels = "";

  final Workers workers = new Workers(1);

  Kernels chosen() {
    if (kernels.equals("vector") && Simd.best().vectorBits() == 0) {
      throw new IllegalStateException(Simd.description());
    }
    return kernels.equals("vector") ? Simd.best() : Simd.SCALAR;
  }

  static double[] random(int length) {
    return new SplittableRandom(1).doubles(length).toArray();
  }
}
