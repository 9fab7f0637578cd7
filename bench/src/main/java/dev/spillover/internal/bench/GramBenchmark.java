package dev.spillover.internal.bench;

import dev.spillover.internal.dense.Gram;
import dev.spillover.internal.dense.TallMatrix;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Z'Z for 100,000 rows. */
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class GramBenchmark extends KernelBenchmark {
  @Param({"8", "32"})
  public int columns;

  private TallMatrix z;

  @Setup
  public void setUp() {
    z =
        TallMatrix.shifted(
            Stream.generate(() -> random(100_000)).limit(columns).toList(), new double[columns]);
  }

  @Benchmark
  public double[][] gram() {
    return Gram.of(z, chosen(), workers);
  }
}
