package dev.spillover.internal.spectral;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.factor.AnalysedMatrix;
import dev.spillover.internal.factor.Analysis;
import dev.spillover.internal.factor.FillForecast;
import dev.spillover.internal.factor.TooMuchFillException;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Cycles;
import dev.spillover.internal.sparse.Graph;
import dev.spillover.internal.sparse.LowPowers;
import dev.spillover.internal.sparse.SparseProducts;
import dev.spillover.internal.sparse.SymmetricForm;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A weights matrix, with positive entries and an empty diagonal, and all that is derived from it
 * alone. Each derived part is computed on first need and kept. It is safe to share.
 */
public final class SpatialOperator {
  private static final int MOST_UNITS_EXACT = 5000;

  /** Products with W that the interval of ρ may cost: always so many, or so many links in all. */
  private static final int LEAST_EDGE_STEPS = 64;

  private static final double EDGE_LINKS = 4e7;
  private static final int MOST_EDGE_STEPS = 5000;

  /** An analysis, or the refusal of one, which may have taken as long to find. */
  private record Analysed(@Nullable Analysis analysis, @Nullable TooMuchFillException refusal) {}

  private final Csr matrix;
  private final Lazy<Analysed> analysed;
  private final Lazy<Csr> transpose = new Lazy<>();
  private final Lazy<Csr> similar = new Lazy<>();
  private final Lazy<Double> sum = new Lazy<>();
  private final Lazy<Double> squaredNorm = new Lazy<>();
  private final Lazy<Double> traceOfSquare = new Lazy<>();
  private final Lazy<RowSums> rowSums = new Lazy<>();
  private final Lazy<Optional<SymmetricForm>> symmetricForm = new Lazy<>();
  private final Lazy<EigenBounds> bounds = new Lazy<>();
  private final Lazy<EigenBounds> sharpBounds = new Lazy<>();
  private final Lazy<AnalysedMatrix> forCholesky = new Lazy<>();
  private final Lazy<AnalysedMatrix> forLu = new Lazy<>();

  public SpatialOperator(Csr matrix) {
    this(matrix, new Lazy<>());
  }

  private SpatialOperator(Csr matrix, Lazy<Analysed> analysed) {
    this.matrix = matrix;
    this.analysed = analysed;
  }

  /** Other values on the same links. The two share one symbolic analysis. */
  public SpatialOperator withValues(double[] values) {
    return new SpatialOperator(matrix.withValues(values), analysed);
  }

  public int size() {
    return matrix.size();
  }

  /** Whether solving for every column of G is cheap enough, so that traces are exact. */
  public boolean isSmall() {
    return size() <= MOST_UNITS_EXACT;
  }

  public Csr matrix() {
    return matrix;
  }

  public int links() {
    return matrix.links();
  }

  public LowPowers lowPowers() {
    return new LowPowers(matrix, transpose());
  }

  /** From Fₖ₋₁z and Fₖ₋₂z for an ellipse, writes Fₖz over the second. */
  public void nextPolynomial(
      Ellipse ellipse, int k, RowMatrix last, RowMatrix before, Workers workers) {
    SparseProducts.recur(matrix, ellipse.stepTo(k), last, before, last, workers);
  }

  public Csr transpose() {
    return transpose.get(matrix::transpose);
  }

  /** The sum of all weights. */
  public double sum() {
    return sum.get(() -> Vectors.sum(matrix.values()));
  }

  /** tr(W'W). */
  public double squaredNorm() {
    return squaredNorm.get(() -> matrix.innerProduct(matrix));
  }

  /** tr(WW). */
  public double traceOfSquare() {
    return traceOfSquare.get(() -> matrix.innerProduct(transpose()));
  }

  public RowSums rowSums() {
    return rowSums.get(() -> RowSums.of(matrix));
  }

  public Optional<SymmetricForm> symmetricForm() {
    return symmetricForm.get(() -> SymmetricForm.of(matrix, transpose()));
  }

  /** The matrix with W's eigenvalues that iterations do best on. It has no link if all are 0. */
  public Csr forEigenvalues() {
    return similar.get(
        () ->
            symmetricForm()
                .map(SymmetricForm::matrix)
                .orElseGet(() -> Cycles.linksOnCycles(matrix, transpose())));
  }

  /** Whether some chain of links returns to its start. If none does, all eigenvalues are 0. */
  public boolean hasCycles() {
    return forEigenvalues().links() > 0;
  }

  /** The extreme eigenvalues, as far as a modest number of products settles them. */
  public EigenBounds bounds(Workers workers) {
    double steps =
        Math.max(LEAST_EDGE_STEPS, Math.min(MOST_EDGE_STEPS, EDGE_LINKS / matrix.links()));
    return bounds.get(() -> ExtremeEigenvalues.of(this, (int) steps, workers));
  }

  /** The extreme eigenvalues to full accuracy, which a crowded spectrum makes slow. */
  public EigenBounds sharpBounds(Workers workers) {
    EigenBounds quick = bounds(workers);
    return quick.isSettled()
        ? quick
        : sharpBounds.get(() -> ExtremeEigenvalues.of(this, MOST_EDGE_STEPS, workers));
  }

  /** The ellipse that is sure to hold the eigenvalues: an interval if they are real, or a disc. */
  public Ellipse enclosure(EigenBounds known) {
    return symmetricForm().isPresent() ? Ellipse.interval(known) : Ellipse.disc(known.radius());
  }

  /** Throws {@link TooMuchFillException} if no factorisation can be afforded. */
  public Analysis analysis(Workers workers) {
    Analysed outcome = analysed.get(() -> analyse(workers));
    if (outcome.analysis == null) {
      throw Objects.requireNonNull(outcome.refusal);
    }
    return outcome.analysis;
  }

  private Analysed analyse(Workers workers) {
    try {
      Graph graph = Graph.of(List.of(matrix, transpose()));
      FillForecast.refuse(graph);
      return new Analysed(Analysis.of(graph, workers), null);
    } catch (TooMuchFillException e) {
      return new Analysed(null, e);
    }
  }

  /** Cholesky needs a {@link #symmetricForm}. */
  public AnalysedMatrix analysedFor(boolean cholesky, Workers workers) {
    Analysis analysis = analysis(workers);
    return cholesky
        ? forCholesky.get(
            () ->
                AnalysedMatrix.forCholesky(
                    analysis, symmetricForm().orElseThrow().matrix(), workers))
        : forLu.get(() -> AnalysedMatrix.forLu(analysis, matrix, transpose(), workers));
  }
}
