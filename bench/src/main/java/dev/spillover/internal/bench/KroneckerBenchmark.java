package dev.spillover.internal.bench;

import dev.spillover.internal.sparse.Csr;
import dev.spillover.internal.sparse.Kronecker;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** (I_T ⊗ W) x for 2,500 units, with the packing of periods into columns and back. */
public class KroneckerBenchmark extends KernelBenchmark {
  private static final int UNITS = 2500;

  @Param({"8", "200"})
  public int periods;

  private final Csr w = Lattices.triangular(UNITS);
  private List<double[]> series = List.of();

  @Setup
  public void setUp() {
    series = List.of(random(UNITS * periods));
  }

  @Benchmark
  public List<double[]> lag() {
    return Kronecker.multiply(w, null, series, chosen(), workers);
  }
}
