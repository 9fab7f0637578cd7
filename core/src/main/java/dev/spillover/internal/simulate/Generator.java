package dev.spillover.internal.simulate;

import dev.spillover.Normalization;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** A recipe on given weights, checked and ready to draw from. Any number of threads may draw. */
public final class Generator {
  /** Absences have a stream of their own, so that they leave the other draws as they are. */
  private static final long ABSENCE_KEY = -1;

  private final Recipe recipe;

  private final int units;
  private final int equations;
  private final List<String> exogenous;
  private final Schedule schedule;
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

    weights = given.stream().map(SpatialWeights::ofNamedUnits).toList();
    units = weights.get(0).size();
    equations = recipe.equations.size();
    exogenous = recipe.exogenous();
    if ((recipe.periods + 1L) * units > Limits.ROWS) {
      throw ModelFault.TOO_MANY_DRAWN_ROWS.error(Words.count(Limits.ROWS, "row"));
    }
    Words.require(recipe.clusters <= units, "there are more clusters than units");

    ids = weights.get(0).units().index().labels().asColumn(Recipe.ID);

    schedule = Schedule.of(recipe, weights, ids, workers);
    effectFilter =
        recipe.effectDependence == 0
            ? Filter.NONE
            : new LagOperator("", weights.get(0).normalized(Normalization.ROW).network(), null)
                .filter(recipe.effectDependence);
  }

  public ColumnTable draw(Workers workers, long... streamKeys) {
    UniformRandomProvider random = Distribution.stream(streamKeys);
    UniformRandomProvider absences =
        Distribution.stream(
            LongStream.concat(Arrays.stream(streamKeys), LongStream.of(ABSENCE_KEY)).toArray());
    int periods = recipe.drawnPeriods();
    double[][] columns = new double[equations + exogenous.size()][units * periods];
    BitSet present = new BitSet();
    List<double[]> unitEffects =
        Stream.generate(() -> unitEffects(random, workers)).limit(equations).toList();
    double[] carried = new double[units * equations];
    int[] rows = schedule.rowOfUnit();
    List<Shocks> ofRegressors =
        Stream.generate(() -> new Shocks(recipe, recipe.regressors, rows))
            .limit(exogenous.size())
            .toList();
    List<Shocks> ofErrors =
        Stream.generate(() -> new Shocks(recipe, recipe.errors, rows)).limit(equations).toList();
    for (int t = -recipe.burnIn(); t < periods; t++) {
      workers.stopIfCancelled();
      BitSet absent = t < 0 ? new BitSet() : absentUnits(absences);
      PeriodModel whole = schedule.periods().get(Math.max(0, t));
      PeriodModel model =
          recipe.hasGone() && !absent.isEmpty() ? whole.without(absent, workers) : whole;
      List<double[]> standard = ofRegressors.stream().map(each -> each.next(random)).toList();
      List<double[]> errors = errors(ofErrors, standard, model.lags.get(0), random);
      List<double[]> x = standard.stream().map(recipe.regressors::scaled).toList();
      double[] shock = new double[carried.length];
      for (int i = 0; i < equations; i++) {
        double[] own = withEffects(model, i, errors.get(i), unitEffects.get(i), workers);
        addRegressors(recipe.equations.get(i), x, model.lags.get(0), own, workers);
        double level =
            recipe.equations.get(i).of(ModelForm.INTERCEPT)
                + (recipe.hasPeriodEffects() ? recipe.effectLaw().draw(1, random)[0] : 0);
        for (int unit = 0; unit < units; unit++) {
          shock[unit * equations + i] = own[unit] + level;
        }
      }
      double[] state = model.responses(Vectors.plusScaled(shock, 1, carried), workers);
      if (recipe.isDynamic()) {
        model.carry(state, carried, workers);
      }
      for (int unit = 0; t >= 0 && unit < units; unit++) {
        int row = t * units + rows[unit];
        present.set(row, model.acting.get(unit) && !absent.get(unit));
        for (int j = 0; j < columns.length; j++) {
          columns[j][row] =
              j < equations ? state[unit * equations + j] : x.get(j - equations)[unit];
        }
      }
    }
    return table(columns, present.stream().toArray());
  }

  private BitSet absentUnits(UniformRandomProvider random) {
    double share = Objects.requireNonNullElse(recipe.absentShare, 0.0);
    BitSet absent = new BitSet();
    for (int unit = 0; share > 0 && unit < units; unit++) {
      absent.set(unit, random.nextDouble() < share);
    }
    return absent;
  }

  /** Unit effects pass through λ, unless M varies: then they would no longer be constant. */
  private double[] withEffects(
      PeriodModel model, int equation, double[] errors, double[] effects, Workers workers) {
    return recipe.hasGone()
            || Objects.requireNonNullElse(recipe.errorWeights, weights.get(0)).changes()
        ? Vectors.plusScaled(model.disturbances(equation, errors, workers), 1, effects)
        : model.disturbances(equation, Vectors.plusScaled(errors, 1, effects), workers);
  }

  private double[] unitEffects(UniformRandomProvider random, Workers workers) {
    if (!recipe.hasUnitEffects()) {
      return new double[units];
    }
    Distribution law = recipe.effectLaw();
    double[] z = law.standard(units, random);
    return law.scaled(recipe.effectDependence == 0 ? z : effectFilter.solve(z, false, workers));
  }

  private void addRegressors(
      Truth truth, List<double[]> x, LagOperator w, double[] sum, Workers workers) {
    for (int j = 0; j < x.size(); j++) {
      Vectors.addScaled(sum, truth.of(exogenous.get(j)), x.get(j));
      double theta = truth.of(Truth.LAG_PREFIX + exogenous.get(j));
      if (theta != 0) {
        Vectors.addScaled(sum, theta, w.times(x.get(j), false, workers));
      }
    }
  }

  /** Each equation's, from the regressors before their shift and scale. */
  private List<double[]> errors(
      List<Shocks> sources, List<double[]> standardX, LagOperator w, UniformRandomProvider random) {
    List<double[]> own = sources.stream().map(each -> each.next(random)).toList();
    // The symmetric root of a matrix with one correlation throughout.
    double apart = Math.sqrt(1 - recipe.errorCorrelation);
    double shared = (Math.sqrt(1 + (equations - 1) * recipe.errorCorrelation) - apart) / equations;
    double[] common = Vectors.combine(units, own, Vectors.filled(equations, shared));

    double[] spread =
        switch (recipe.errors.shape()) {
          case BY_NEIGHBOURS ->
              IntStream.range(0, units)
                  .mapToDouble(unit -> 1.0 / (1 + w.neighbours(unit)))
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

  /** The values are those of every unit in every period, and these rows of them are kept. */
  private ColumnTable table(double[][] values, int[] rows) {
    Words.require(rows.length > 0, "every row that was drawn is absent; lower absent-share");
    List<Column> columns =
        new ArrayList<>(List.of(ids.select(Arrays.stream(rows).map(row -> row % units).toArray())));
    int first = recipe.firstPeriod();
    if (recipe.periods > 0) {
      columns.add(
          Column.of(
              Recipe.PERIOD,
              Arrays.stream(rows).map(row -> first + row / units).asDoubleStream().toArray()));
    }
    if (recipe.clusters > 0) {
      columns.add(
          Column.of(
              Recipe.CLUSTER,
              Arrays.stream(rows)
                  .mapToDouble(row -> 1 + Shocks.clusterOf(row % units, units, recipe.clusters))
                  .toArray()));
    }
    List<String> names = Stream.concat(recipe.responses().stream(), exogenous.stream()).toList();
    for (int j = 0; j < values.length; j++) {
      columns.add(
          Column.of(
              names.get(j),
              rows.length == values[j].length ? values[j] : Vectors.gather(values[j], rows)));
    }
    return ColumnTable.of("the drawn data", columns);
  }
}
