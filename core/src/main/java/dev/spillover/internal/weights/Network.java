package dev.spillover.internal.weights;

import dev.spillover.LogDeterminantMethod;
import dev.spillover.Normalization;
import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.logdet.LogDetSource;
import dev.spillover.internal.logdet.LogDetSources;
import dev.spillover.internal.logdet.Stakes;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Relabelling;
import dev.spillover.internal.spectral.SpatialOperator;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Normalised links, without ids. Its rows are in an inner order, chosen for locality, which users
 * see only if they ask an operator for it.
 */
public final class Network {
  private record Subset(int[] units, Network network) {}

  private final SpatialOperator raw;
  private final int[] unitAt;
  private final Normalization normalization;
  private final SpatialOperator operator;
  private final LogDetSources logDets;
  private final Lazy<int[]> rowOf = new Lazy<>();
  private final Layouts inUnitOrder;
  private final Layouts inInnerOrder;

  /** So that repeated fits with the same units left out share their analysis too. */
  private volatile @Nullable Subset lastSubset;

  Network(SpatialOperator raw, int[] unitAt, Normalization normalization) {
    this.raw = raw;
    this.unitAt = unitAt;
    this.normalization = normalization;
    operator = Scaling.apply(normalization, raw);
    logDets = new LogDetSources(operator);
    inUnitOrder = new Layouts(operator, unitAt);
    inInnerOrder = new Layouts(operator, null);
  }

  /** A matrix with sorted rows, as it is and in its own order. */
  public static Network of(Csr matrix) {
    return new Network(
        new SpatialOperator(matrix), Permutations.identity(matrix.size()), Normalization.NONE);
  }

  public SpatialOperator operator() {
    return operator;
  }

  public int size() {
    return unitAt.length;
  }

  /** The unit of each inner row. */
  public int[] unitAt() {
    return unitAt;
  }

  /** W in the order of the units, with sorted rows. */
  public Csr byUnit() {
    return operator.matrix().renumbered(unitAt, size()).transpose().transpose();
  }

  /** The inner row of each unit. */
  public int[] rowOf() {
    return rowOf.get(() -> Permutations.invert(unitAt));
  }

  Layouts layouts(boolean inner) {
    return inner ? inInnerOrder : inUnitOrder;
  }

  /** The original values, in the inner order. */
  Csr rawLinks() {
    return raw.matrix();
  }

  public Normalization normalization() {
    return normalization;
  }

  Network normalized(Normalization other) {
    return other == normalization ? this : new Network(raw, unitAt, other);
  }

  /**
   * The links among these units, normalised afresh. Unit i of the result is {@code units[i]} here,
   * or a new island where that is -1. Empty if no link is left.
   */
  public Optional<Network> among(int[] units) {
    Subset last = lastSubset;
    if (last != null && Arrays.equals(last.units, units)) {
      return Optional.of(last.network);
    }
    Csr links = linksAmong(units);
    if (links.links() == 0) {
      return Optional.empty();
    }
    Relabelling relabelled = Relabelling.breadthFirst(links);
    Network subset =
        new Network(new SpatialOperator(relabelled.matrix()), relabelled.original(), normalization);
    lastSubset = new Subset(units, subset);
    return Optional.of(subset);
  }

  /**
   * The links with inner row i moved to {@code label[i]} of so many rows, or cut off where that is
   * -1. Rows are normalised after the cut, and any other normalisation keeps its values.
   */
  public Network relabelled(int[] label, int rows) {
    boolean byRow = normalization == Normalization.ROW;
    Csr links = (byRow ? raw : operator).matrix().renumbered(label, rows).transpose().transpose();
    return new Network(
        new SpatialOperator(links),
        Permutations.identity(rows),
        byRow ? normalization : Normalization.NONE);
  }

  private Csr linksAmong(int[] units) {

    int[] rows = rowOf();
    int[] renumbered = new int[size()];
    Arrays.fill(renumbered, -1);
    for (int i = 0; i < units.length; i++) {
      if (units[i] >= 0) {
        renumbered[rows[units[i]]] = i;
      }
    }
    return raw.matrix().renumbered(renumbered, units.length);
  }

  /** Opens a log-determinant for one call, or says why the method cannot serve. */
  public LogDetSource logDet(LogDeterminantMethod method, long seed, Workers workers) {
    return logDet(logDets, method, seed, workers);
  }

  /** The same for a fit, in which {@code AUTO} goes on by a series if W fills in. */
  public LogDetSource logDetOfFit(
      LogDeterminantMethod method, long seed, Stakes stakes, Workers workers) {
    return method == LogDeterminantMethod.AUTO
        ? logDets.exactIfAffordable(seed, stakes, workers)
        : logDet(method, seed, workers);
  }

  /** For one method and seed, over many calls. */
  LogDetSources rememberingLogDets() {
    return logDets.remembering();
  }

  LogDetSource logDet(
      LogDetSources sources, LogDeterminantMethod method, long seed, Workers workers) {
    if (method == LogDeterminantMethod.EIGEN && size() > LogDetSources.MOST_UNITS_FOR_EIGEN) {
      throw ModelFault.TOO_LARGE_FOR_EIGENVALUES.error(
          Words.count(LogDetSources.MOST_UNITS_FOR_EIGEN, "unit"), Words.grouped(size()));
    }
    if (method == LogDeterminantMethod.CHOLESKY && operator.symmetricForm().isEmpty()) {
      throw ModelFault.NOT_SYMMETRIC.error();
    }
    return switch (method) {
      case AUTO -> sources.quickestExact(workers);
      case EIGEN -> sources.eigen(workers);
      case CHOLESKY -> sources.factors(true, workers);
      case LU -> sources.factors(false, workers);
      case CHEBYSHEV -> sources.chebyshev(seed, workers);
      case MC -> sources.monteCarlo(seed, workers);
    };
  }

  /** A source's interval, with its ends sharpened if they are too rough to place this value. */
  public Range intervalNear(double rho, LogDetSource source, Workers workers) {
    return Range.of(
        source.bounds().isDoubtfulAt(rho) ? operator.sharpBounds(workers) : source.bounds());
  }

  /** Refuses a ρ outside the interval of a source, which is opened only if ρ may be near an end. */
  void requireInside(double rho, Supplier<LogDetSource> source, Workers workers) {
    // No eigenvalue exceeds the greatest row sum, which spares most calls the search for the ends.
    if (!(Math.abs(rho) * operator.rowSums().greatest() < 0.99)) {
      Range range = intervalNear(rho, source.get(), workers);
      if (!range.contains(rho)) {
        throw ModelFault.OUTSIDE_INTERVAL.error(rho, range.toString());
      }
    }
  }

  /** Such as "236 links, row-normalised". */
  public String describe() {
    int islands = operator.rowSums().emptyRows();
    return Words.count(operator.matrix().links(), "link")
        + (islands > 0 ? ", " + Words.count(islands, "island") : "")
        + ", "
        + Scaling.describe(normalization);
  }
}
