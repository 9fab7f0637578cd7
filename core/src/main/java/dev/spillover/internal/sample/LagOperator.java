package dev.spillover.internal.sample;

import dev.spillover.Normalization;
import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.arrays.SparseSum;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.simd.Simd;
import dev.spillover.internal.sparse.Kronecker;
import dev.spillover.internal.sparse.PairsAcrossGroups;
import dev.spillover.internal.sparse.SharedPeriods;
import dev.spillover.internal.sparse.SparseProducts;
import dev.spillover.internal.sparse.SquaredWeights;
import dev.spillover.internal.sparse.WeightedTraces;
import dev.spillover.internal.spectral.DirectResolvent;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.LagSum;
import dev.spillover.internal.spectral.Resolvent;
import dev.spillover.internal.spectral.SpatialOperator;
import dev.spillover.internal.weights.Network;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One W, acting on columns in the order of a sample's units. Only this class knows how W is stored.
 * It can travel to another machine, where it keeps its products but not its {@link #network}.
 */
public final class LagOperator implements Serializable {
  /** While an iteration gains this factor a step, large weights are not factorised. */
  private static final double SLOWEST_ITERATION = 0.9;

  private final Csr matrix;
  private final boolean rowNormalised;
  private final transient String source;
  private final transient Network network;

  /** The network's inner row for each unit; null if they are the same. */
  private final transient int @Nullable [] innerRows;

  private transient @Nullable SpatialOperator ordered;

  public LagOperator(String source, Network network, int @Nullable [] innerRows) {
    this.source = source;
    this.network = network;
    this.innerRows = innerRows;
    rowNormalised = network.normalization() == Normalization.ROW;
    Csr inner = network.operator().matrix();
    matrix =
        innerRows == null
            ? inner
            : inner
                .renumbered(Permutations.invert(innerRows), innerRows.length)
                .transpose()
                .transpose();
    ordered = innerRows == null ? network.operator() : null;
  }

  public Network network() {
    return network;
  }

  /** What does not depend on the order of the units, such as norms and eigenvalues. */
  public SpatialOperator facts() {
    return network.operator();
  }

  public int size() {
    return matrix.size();
  }

  public String source() {
    return source;
  }

  /** Other links from the same source. */
  LagOperator on(Csr links) {
    return new LagOperator(source, Network.of(links), null);
  }

  boolean isInOwnOrder() {
    return innerRows == null;
  }

  boolean isRowNormalised() {
    return rowNormalised;
  }

  /** Those of these units whose neighbours are all among the others. */
  BitSet surrounded(BitSet units, BitSet others) {
    BitSet found = (BitSet) units.clone();
    Csr incoming = matrix(true);
    for (int unit = others.nextClearBit(0); unit < size(); unit = others.nextClearBit(unit + 1)) {
      for (int link = incoming.start(unit); link < incoming.end(unit); link++) {
        found.clear(incoming.columns()[link]);
      }
    }
    return found;
  }

  /**
   * Takes out each of these units that has neighbours in one of the weights but none among them,
   * until none is left.
   */
  public static void removeStranded(List<LagOperator> weights, BitSet units) {
    for (int count = -1; count != units.cardinality(); ) {
      count = units.cardinality();
      weights.forEach(w -> w.removeStranded(units));
    }
  }

  private void removeStranded(BitSet units) {
    Csr incoming = matrix(true);
    int[] lost = new int[size()];
    int[] gone = new int[size()];
    int count = 0;
    for (int unit = units.nextClearBit(0); unit < size(); unit = units.nextClearBit(unit + 1)) {
      gone[count++] = unit;
    }
    for (int next = 0; next < count; next++) {
      for (int link = incoming.start(gone[next]); link < incoming.end(gone[next]); link++) {
        int unit = incoming.columns()[link];
        if (++lost[unit] == neighbours(unit) && units.get(unit)) {
          units.clear(unit);
          gone[count++] = unit;
        }
      }
    }
  }

  /**
   * The links among these units, which are numbered anew in their order, as {@link CutWeights} has
   * them.
   */
  Csr among(BitSet units) {
    return units.cardinality() == size()
        ? matrix
        : matrix.among(Presence.listed(units), rowNormalised);
  }

  /** Whether every unit is linked to every other, with one weight to the six digits of a file. */
  public boolean linksAllEqually() {
    double[] values = matrix.values();
    return matrix.links() == size() * (size() - 1L)
        && Arrays.stream(values).allMatch(value -> Math.abs(value - values[0]) <= 1e-6 * value);
  }

  public String describe() {
    return source + ": " + network.describe();
  }

  private synchronized SpatialOperator ordered() {
    if (ordered == null) {
      ordered = new SpatialOperator(matrix);
    }
    return ordered;
  }

  private Csr matrix(boolean transposed) {
    return transposed ? ordered().transpose() : matrix;
  }

  /** W x, or W'x. */
  public double[] times(double[] x, boolean transposed, Workers workers) {
    return times(RowMatrix.of(x), transposed, workers).data();
  }

  public RowMatrix times(RowMatrix x, boolean transposed, Workers workers) {
    return SparseProducts.multiply(matrix(transposed), x, workers);
  }

  /** The same into {@code out}, for a width of whole vectors. */
  public void times(RowMatrix x, boolean transposed, RowMatrix out, Workers workers) {
    SparseProducts.multiply(
        matrix(transposed), x, out, Simd.forWork((long) matrix.links() * x.width()), workers);
  }

  /** The same for a column that is mostly zero, in an empty sum. */
  public SparseColumn times(SparseColumn x, boolean transposed, SparseSum sum) {
    return sum.ofTransposedProduct(matrix(!transposed), x);
  }

  /** W times each period of a series that holds one after another. */
  public double[] timesEachPeriod(double[] series, Workers workers) {
    return Kronecker.multiply(matrix, null, series, workers);
  }

  /** W1, or W'1. */
  public double[] sums(boolean transposed) {
    return matrix(transposed).rowSums();
  }

  /** The diagonal of WW', or of W'W. */
  public double[] squaredSums(boolean transposed) {
    return matrix(transposed).squaredRowNorms();
  }

  public double[] diagonalOfSquare() {
    double[] diagonal = new double[size()];
    for (int unit = 0; unit < diagonal.length; unit++) {
      for (int link = matrix.start(unit); link < matrix.end(unit); link++) {
        diagonal[unit] += matrix.values()[link] * matrix.get(matrix.columns()[link], unit);
      }
    }
    return diagonal;
  }

  public int neighbours(int unit) {
    return matrix.end(unit) - matrix.start(unit);
  }

  /** tr(S W S (W + W')), for S = diag(s). */
  public double weightedLinks(double[] s) {
    return WeightedTraces.ofLinks(matrix, matrix(true), s);
  }

  /** tr(S A S A) and tr(S A S W), for A = W'W with its diagonal set to zero. */
  public double[] weightedSharedNeighbours(double[] s, Workers workers) {
    return WeightedTraces.ofSharedNeighbours(matrix, matrix(true), s, workers);
  }

  /** I - ρW, which finds its own way to solve when it first has to. */
  public Filter filter(double rho) {
    return new Filter(this, rho, null);
  }

  /** I - ρW, from solves in the network's inner order. */
  public Filter filter(double rho, Resolvent inner) {
    int[] rows = innerRows;
    if (rows == null) {
      return new Filter(this, rho, inner);
    }
    int[] units = Permutations.invert(rows);
    return new Filter(
        this,
        rho,
        (b, transposed, tolerance, workers) ->
            inner.solve(b.gatherRows(units), transposed, tolerance, workers).gatherRows(rows));
  }

  Resolvent resolvent(double rho, Workers workers) {
    if (rho == 0) {
      return (b, transposed, tolerance, team) -> b;
    }
    SpatialOperator w = ordered();
    if (w.isSmall()) {
      return DirectResolvent.of(w, rho, workers);
    }
    Ellipse enclosure = w.enclosure(w.bounds(workers));
    return Resolvent.quickest(w, enclosure, rho, SLOWEST_ITERATION, workers);
  }

  public static SquaredWeights squares(
      List<LagOperator> weights, boolean offDiagonal, Workers workers) {
    return new SquaredWeights(weights.stream().map(w -> w.matrix).toList(), offDiagonal, workers);
  }

  /**
   * Σ Kₐ ⊗ Wₐ on a state that runs through the equations within each unit. Each Kₐ is given by
   * rows.
   */
  public static LagSum sum(List<LagOperator> weights, int equations, double[] entries) {
    return new LagSum(
        IntStream.range(0, entries.length)
            .mapToObj(
                p ->
                    weights
                        .get(p / equations / equations)
                        .matrix
                        .asBlock(equations, p / equations % equations, p % equations))
            .toList(),
        entries);
  }

  /** As {@link SharedPeriods#factors}, from each period's weights. */
  public static double[] sharedPeriods(
      List<List<LagOperator>> weights, List<BitSet> units, double[] z, Workers workers) {
    List<SharedPeriods.Spell> spells = new ArrayList<>();
    for (int from = 0, to = 1; from < weights.size(); to++) {
      if (to == weights.size() || !weights.get(to).equals(weights.get(from))) {
        spells.add(
            new SharedPeriods.Spell(
                weights.get(from).stream().map(w -> w.matrix).toList(), from, to));
        from = to;
      }
    }
    return SharedPeriods.factors(spells, units, z, workers);
  }

  public static PairsAcrossGroups acrossGroups(
      List<LagOperator> weights, int[] groupOf, Workers workers) {
    return new PairsAcrossGroups(weights.stream().map(w -> w.matrix).toList(), groupOf, workers);
  }
}
