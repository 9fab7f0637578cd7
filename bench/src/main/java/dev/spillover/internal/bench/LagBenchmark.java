package dev.spillover.internal.bench;

import dev.spillover.internal.dense.Panel;
import dev.spillover.internal.sparse.Csr;
import dev.spillover.internal.sparse.SparseProducts;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** W X for 8 columns: in cache at 2,500 units, and out of it at a million. */
@SuppressWarnings("NullAway.Init") // JMH calls setUp.
public class LagBenchmark extends KernelBenchmark {
  @Param({"2500", "1000000"})
  public int units;

  private Csr w;
  private Panel x;
  private Panel y;

  @Setup
  public void setUp() {
    w = Lattices.triangular(units);
    x = new Panel(random(8 * units), units, 8);
    y = x.zerosLike();
  }

  @Benchmark
  public Panel lag() {
    SparseProducts.multiply(w, x, y, chosen(), workers);
    return y;
  }
}
