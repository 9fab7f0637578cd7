package dev.spillover.internal.simulate;

import dev.spillover.Normalization;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.result.Dynamics;
import dev.spillover.internal.result.Feedback;
import dev.spillover.internal.result.Stability;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.Gaps;
import dev.spillover.internal.sample.JoinedUnits;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.Range;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** A recipe on given weights, checked and ready to draw from. Any number of threads may draw. */
public final class Generator {
  private final Recipe recipe;
  private final Specification spec;
  private final int units;
  private final int equations;
  private final List<String> exogenous;
  private final JoinedUnits joined;
  private final Dynamics dynamics;
  private final List<Filter> errorFilters;
  private final Column ids;
  private final Filter effectFilter;

  /** The weights that the drawn tables match. */
  public final List<SpatialWeights> weights;

  public Generator(Recipe recipe, List<SpatialWeights> given, Workers workers) {
    this.recipe = recipe;
    recipe.check();
    if (given.isEmpty()) {
      throw ModelFault.SIMULATION_WITHOUT_WEIGHTS.error();
    }
    Stream.concat(given.stream(), Stream.ofNullable(recipe.errorWeights))
        .forEach(each -> each.requireOneMatrix("a simulation"));
    weights = given.stream().map(SpatialWeights::ofNamedUnits).toList();
    units = weights.get(0).size();
    equations = recipe.equations.size();
    exogenous = recipe.exogenous();
    if ((recipe.periods + 1L) * units > Limits.ROWS) {
      throw ModelFault.TOO_MANY_DRAWN_ROWS.error(Words.count(Limits.ROWS, "row"));
    }
    Words.require(recipe.clusters <= units, "there are more clusters than units");
    Request request = recipe.request(recipe.modelType(), weights.size());
    spec = request.specification();
    ids = weights.get(0).units().index().labels().asColumn(Recipe.ID);

    joined =
        JoinedUnits.of(
            spec,
            ColumnTable.of("the first weights", List.of(ids)),
            any -> new Gaps(units),
            request.withErrorWeights(weights),
            new Notes());
    Coefficients truth = recipe.coefficients(weights.size());
    Feedback feedback = new Feedback(spec, joined.lags(), truth);
    requireStable(new Stability(feedback, workers));
    dynamics = feedback.dynamics(workers);
    effectFilter =
        recipe.effectDependence == 0
            ? Filter.NONE
            : new LagOperator("", weights.get(0).normalized(Normalization.ROW).network(), null)
                .filter(recipe.effectDependence);
    errorFilters =
        recipe.equations.stream()
            .map(each -> errorFilter(each.of(ModelForm.LAMBDA), workers))
            .toList();
  }

  private void requireStable(Stability stability) {

    Optional<Range> interval = stability.interval();
    if (!stability.hasMeaning()) {
      throw ModelFault.EXPLOSIVE_FEEDBACK.error(
          Words.number(stability.radiusWithinPeriod(), 4),
          interval
              .map(range -> "rho must lie in " + range)
              .orElse("lower rho, or the coefficients on the other responses"));
    }
    double radius = recipe.isDynamic() ? stability.step().radius() : 0;
    if (!(radius < 1 - 1e-12)) {
      throw ModelFault.EXPLOSIVE_DYNAMICS.error(Words.number(radius, 4));
    }
  }

  private Filter errorFilter(double lambda, Workers workers) {
    Network m = joined.lags().get(spec.form().errorWeights()).network();
    if (lambda != 0) {
      Range range = m.intervalNear(lambda, spec.execution().logDet(m, workers), workers);
      if (!range.contains(lambda)) {
        throw ModelFault.EXPLOSIVE_ERRORS.error(
            Words.number(Math.abs(lambda) / range.upper(), 4), range.toString());
      }
    }
    Filter filter = joined.lags().get(spec.form().errorWeights()).filter(lambda);
    // Weights that fill in too much are refused now, and not in each draw.
    filter.resolvent(workers);
    return filter;
  }

  public ColumnTable draw(Workers workers, long... streamKeys) {
    UniformRandomProvider random = Distribution.stream(streamKeys);
    int firstPeriod = recipe.isDynamic() ? 0 : 1;
    int periods = Math.max(1, recipe.periods + 1 - firstPeriod);
    double[][] columns = new double[equations + exogenous.size()][units * periods];
    Distribution effects = Objects.requireNonNullElse(recipe.effectDraws, Distribution.NORMAL);
    List<double[]> unitEffects =
        Stream.generate(() -> unitEffects(effects, random, workers)).limit(equations).toList();
    double[] state = new double[units * equations];
    int[] rows = joined.rowOfUnit();
    List<Shocks> ofRegressors =
        Stream.generate(() -> new Shocks(recipe, recipe.regressors, rows))
            .limit(exogenous.size())
            .toList();
    List<Shocks> ofErrors =
        Stream.generate(() -> new Shocks(recipe, recipe.errors, rows)).limit(equations).toList();
    for (int t = -recipe.burnIn(); t < periods; t++) {
      workers.stopIfCancelled();
      List<double[]> standard = ofRegressors.stream().map(each -> each.next(random)).toList();
      List<double[]> errors = errors(ofErrors, standard, random);
      List<double[]> x = standard.stream().map(recipe.regressors::scaled).toList();
      double[] shock = new double[state.length];
      for (int i = 0; i < equations; i++) {
        double[] own =
            errorFilters
                .get(i)
                .solve(Vectors.plusScaled(errors.get(i), 1, unitEffects.get(i)), false, workers);
        addRegressors(recipe.equations.get(i), x, own, workers);
        double level =
            recipe.equations.get(i).of(ModelForm.INTERCEPT)
                + (spec.effects().ofPeriods() ? effects.draw(1, random)[0] : 0);
        for (int unit = 0; unit < units; unit++) {
          shock[unit * equations + i] = own[unit] + level;
        }
      }
      state = dynamics.next(state, shock, workers);
      for (int j = 0; t >= 0 && j < columns.length; j++) {
        double[] source = j < equations ? state : x.get(j - equations);
        for (int unit = 0; unit < units; unit++) {
          columns[j][t * units + rows[unit]] = source[j < equations ? unit * equations + j : unit];
        }
      }
    }
    return table(columns, firstPeriod);
  }

  private double[] unitEffects(Distribution law, UniformRandomProvider random, Workers workers) {
    if (!recipe.hasUnitEffects()) {
      return new double[units];
    }
    double[] z = law.standard(units, random);
    return law.scaled(recipe.effectDependence == 0 ? z : effectFilter.solve(z, false, workers));
  }

  private void addRegressors(Truth truth, List<double[]> x, double[] sum, Workers workers) {
    for (int j = 0; j < x.size(); j++) {
      Vectors.addScaled(sum, truth.of(exogenous.get(j)), x.get(j));
      double theta = truth.of(Truth.LAG_PREFIX + exogenous.get(j));
      if (theta != 0) {
        Vectors.addScaled(sum, theta, joined.lags().get(0).times(x.get(j), false, workers));
      }
    }
  }

  /** Each equation's, from the regressors before their shift and scale. */
  private List<double[]> errors(
      List<Shocks> sources, List<double[]> standardX, UniformRandomProvider random) {
    List<double[]> own = sources.stream().map(each -> each.next(random)).toList();
    // The symmetric root of a matrix with one correlation throughout.
    double apart = Math.sqrt(1 - recipe.errorCorrelation);
    double shared = (Math.sqrt(1 + (equations - 1) * recipe.errorCorrelation) - apart) / equations;
    double[] common = Vectors.combine(units, own, Vectors.filled(equations, shared));

    double[] spread =
        switch (recipe.errors.shape()) {
          case BY_NEIGHBOURS ->
              IntStream.range(0, units)
                  .mapToDouble(unit -> 1.0 / (1 + joined.lags().get(0).neighbours(unit)))
                  .toArray();
          case HETEROSKEDASTIC ->
              Arrays.stream(
                      standardX.isEmpty()
                          ? recipe.errors.standard(units, random)
                          : standardX.get(0))
                  .map(z -> Math.sqrt(0.2 + 0.8 * z * z))
                  .toArray();
          default -> Vectors.filled(units, 1);
        };
    return own.stream()
        .map(
            z ->
                recipe.errors.scaled(Vectors.product(spread, Vectors.plusScaled(common, apart, z))))
        .toList();
  }

  private ColumnTable table(double[][] values, int firstPeriod) {
    int rows = values[0].length;
    List<Column> columns =
        new ArrayList<>(
            List.of(
                rows == units
                    ? ids
                    : ids.select(IntStream.range(0, rows).map(row -> row % units).toArray())));
    if (recipe.periods > 0) {
      columns.add(
          Column.of(
              Recipe.PERIOD,
              IntStream.range(0, rows)
                  .map(row -> firstPeriod + row / units)
                  .asDoubleStream()
                  .toArray()));
    }
    if (recipe.clusters > 0) {
      columns.add(
          Column.of(
              Recipe.CLUSTER,
              IntStream.range(0, rows)
                  .mapToDouble(row -> 1 + Shocks.clusterOf(row % units, units, recipe.clusters))
                  .toArray()));
    }
    List<String> names = Stream.concat(recipe.responses().stream(), exogenous.stream()).toList();
    IntStream.range(0, values.length).forEach(j -> columns.add(Column.of(names.get(j), values[j])));
    return ColumnTable.of("the drawn data", columns);
  }
}
