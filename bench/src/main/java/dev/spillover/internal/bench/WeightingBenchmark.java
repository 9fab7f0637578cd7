package dev.spillover.internal.bench;

import dev.spillover.internal.dense.WeightingMatrix;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The weighting-matrix solve: scaling, pivoted factorisation, and one solve. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--enable-native-access=ALL-UNNAMED")
public class WeightingBenchmark {
  @Param({"20", "200", "2000"})
  public int moments;

  private double[][] omega = {};

  @Setup
  public void setUp() {
    omega = new double[moments][moments];
    for (int i = 0; i < moments; i++) {
      for (int j = 0; j < moments; j++) {
        omega[i][j] = (i + 1.0) * (j + 1) / (1 + Math.abs(i - j));
      }
    }
  }

  @Benchmark
  public double[] solve() {
    return new WeightingMatrix(omega).solve(omega[0]);
  }
}
