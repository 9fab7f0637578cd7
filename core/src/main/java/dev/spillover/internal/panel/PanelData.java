package dev.spillover.internal.panel;

import dev.spillover.SpilloverException;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.dense.LeastSquares;
import dev.spillover.internal.dense.RowAccumulator;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.design.Notes;
import dev.spillover.internal.design.PanelSample;
import dev.spillover.internal.design.ShortColumns;
import dev.spillover.internal.design.Specification;
import dev.spillover.internal.gmm.GmmProblem;
import dev.spillover.internal.gmm.IvRegression;
import dev.spillover.internal.panel.PanelEquation.Coefficient;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A panel after its one compressing pass: short columns for every equation and instrument. */
final class PanelData {
  /** A transformed column this far below its source is only the rounding of absorbed values. */
  private static final double ABSORBED = 1e-13;

  final Specification spec;
  final PanelSample sample;
  final PanelPass pass;
  final @Nullable QuadraticMoments moments;
  final List<PanelEquation> equations;
  final List<PanelColumn> instruments = new ArrayList<>();
  final LeastSquares basis = new LeastSquares();

  /** The periods left once unit effects are removed; and that times the units left. */
  final int freePeriods;

  final int freeObservations;

  private final Map<PanelColumn, double[]> standIns = new HashMap<>();

  PanelData(
      Specification spec,
      ColumnTable table,
      List<SpatialWeights> weights,
      boolean quadratic,
      Notes notes,
      Workers workers) {
    this.spec = spec;
    spec.progress.onStage("joining the data and the weights");
    sample = new PanelSample(spec, table, weights, notes, workers);
    sample.units.describeWeights(weights.size(), notes);
    int needed = 1 + (spec.dynamic ? 1 : 0) + (spec.hasUnitEffects() ? 1 : 0);
    if (sample.periods < needed) {
      throw new SpilloverException(
          table.source()
              + " has too few periods: "
              + sample.periods
              + ", where this model needs "
              + needed
              + "; check --time");
    }
    freePeriods = sample.periods - needed + 1;
    freeObservations = freePeriods * (sample.units.size() - (spec.hasPeriodEffects() ? 1 : 0));
    PanelDesign design = new PanelDesign(spec, sample);
    spec.progress.onStage("forming the cross-products");
    moments = quadratic ? new QuadraticMoments(spec, sample.units.lags(), workers) : null;
    List<PanelColumn> own =
        design.equations.stream().flatMap(equation -> equation.columns().stream()).toList();
    List<PanelColumn> all =
        Stream.of(
                design.instruments.stream(),
                own.stream(),
                IntStream.range(0, momentCount())
                    .boxed()
                    .flatMap(a -> own.stream().map(column -> timesM(a, column))))
            .flatMap(columns -> columns)
            .distinct()
            .toList();
    pass =
        new PanelPass(
            spec,
            sample,
            all.stream().map(PanelColumn::source).distinct().toList(),
            moments,
            workers);
    compress(all, workers);
    design.instruments.stream().filter(column -> extend(basis, column)).forEach(instruments::add);
    equations = design.equations.stream().map(equation -> independent(equation, notes)).toList();
  }

  int momentCount() {
    return moments == null ? 0 : moments.count;
  }

  private PanelColumn timesM(int moment, PanelColumn column) {
    return Objects.requireNonNull(moments).times(moment, column);
  }

  private void compress(List<PanelColumn> columns, Workers workers) {
    List<double[]> triangle =
        triangle(columns, false, workers).or(() -> triangle(columns, true, workers)).orElseThrow();
    for (int j = 0; j < columns.size(); j++) {
      PanelColumn column = columns.get(j);
      double scale = column.source().series().largest() * Math.sqrt(freeObservations);
      for (int a : column.lags()) {
        scale *= sample.units.lags().get(a).network().operator().rowSums().greatest();
      }
      // The rank check takes entry 0 for the mean, which only an intercept puts there.
      double[] standIn =
          hasIntercept(columns) ? triangle.get(j) : Vectors.append(new double[1], triangle.get(j));
      standIns.put(
          column,
          column.moment() == PanelColumn.PLAIN && Vectors.norm(standIn) <= ABSORBED * scale
              ? new double[standIn.length]
              : standIn);
    }
  }

  private static boolean hasIntercept(List<PanelColumn> columns) {
    return columns.get(0).source().equals(Source.ONE);
  }

  private Optional<List<double[]>> triangle(
      List<PanelColumn> columns, boolean careful, Workers workers) {
    RowAccumulator whole = new RowAccumulator(careful, pass.periods);
    pass.run(
            PanelPass.View.ESTIMATED,
            () -> new RowAccumulator(careful, pass.periods),
            (sum, t, period) -> sum.add(period.matrix(columns), period.workers),
            workers)
        .forEach(stripe -> whole.add(stripe, workers));
    return whole.triangle();
  }

  private boolean extend(LeastSquares span, PanelColumn column) {
    boolean independent = !ShortColumns.spans(span, of(column));
    if (independent) {
      span.add(of(column));
    }
    return independent;
  }

  private PanelEquation independent(PanelEquation equation, Notes notes) {
    LeastSquares span = new LeastSquares();
    List<Coefficient> kept = new ArrayList<>();
    for (Coefficient coefficient : equation.coefficients()) {
      if (!coefficient.family().isEmpty() || extend(span, coefficient.column())) {
        kept.add(coefficient);
      } else {
        notes.warn(
            "dropped "
                + coefficient.name()
                + ", which is a linear combination of the effects and the columns before it");
      }
    }
    double[] y = of(equation.response());
    if (Vectors.norm(span.residual(y)) <= ABSORBED * Vectors.norm(y)) {
      throw new SpilloverException(
          equation.formula().response().text()
              + " is an exact linear function of the effects and the regressors, so there is no error to model");
    }
    return equation.keeping(kept::contains);
  }

  double[] of(PanelColumn column) {
    return Objects.requireNonNull(standIns.get(column));
  }

  double[] of(PanelEquation.Residual residual) {
    List<double[]> columns = of(residual.columns());
    return Vectors.combine(columns.get(0).length, columns, residual.weights());
  }

  List<double[]> of(List<PanelColumn> columns) {
    return columns.stream().map(this::of).toList();
  }

  /** 2SLS, or the reason why the equation is not identified. */
  IvRegression regression(PanelEquation equation) {
    List<double[]> v = of(equation.columns());
    String name = "the equation of " + equation.formula().response().text();
    IvRegression.requireIdentified(name, v.size() - 1, instruments.size(), freeObservations);
    try {
      return new IvRegression(v.get(0), v.subList(1, v.size()), equation.names(), basis);
    } catch (SpilloverException e) {
      throw new SpilloverException("in " + name + ", " + e.getMessage(), e);
    }
  }

  GmmProblem problem(PanelEquation equation) {
    List<double[]> v = of(equation.columns());
    List<List<double[]>> products =
        IntStream.range(0, momentCount())
            .mapToObj(
                a ->
                    Vectors.plusScaled(
                        of(equation.columns().stream().map(column -> timesM(a, column)).toList()),
                        -Objects.requireNonNull(moments).shifts[a],
                        v))
            .toList();
    return new GmmProblem(v, products, basis.orthonormalBasis());
  }
}
