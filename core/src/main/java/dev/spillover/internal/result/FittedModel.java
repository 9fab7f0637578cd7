package dev.spillover.internal.result;

import dev.spillover.Estimate;
import dev.spillover.Fit;
import dev.spillover.Impact;
import dev.spillover.Interval;
import dev.spillover.ModelType;
import dev.spillover.Table;
import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.effects.AbsorbedEffects;
import dev.spillover.internal.effects.Residuals;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.estimate.Determination;
import dev.spillover.internal.estimate.FittedEquation;
import dev.spillover.internal.estimate.Maximum;
import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.sample.PeriodUnits;
import dev.spillover.internal.specification.EffectRules;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Nulls;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One equation of a {@link FittedSystem}. */
public final class FittedModel implements Fit {
  private final FittedSystem system;
  private final int equation;
  private final FittedEquation fitted;
  private final Coefficients coefficients;
  private final Map<String, String> details;
  private final List<String> warnings;
  private final Lazy<List<Impact>> impacts = new Lazy<>();
  private final Lazy<int[]> rowOrder = new Lazy<>();

  FittedModel(FittedSystem system, int equation, Notes notes) {
    this.system = system;
    this.equation = equation;
    fitted = system.estimation.equations().get(equation);
    coefficients = system.estimation.coefficients().ofEquation(equation);
    details = notes.details();
    warnings =
        Message.texts(Warning.gravestFirst(notes.warnings()), system.spec.execution().wording());
  }

  public static FittedModel of(Fit fit) {
    if (fit instanceof FittedModel own) {
      return own;
    }
    throw ModelFault.FOREIGN_FIT.error();
  }

  public Specification specification() {
    return system.spec;
  }

  public String responseName() {
    return specification().form().formulas().get(equation).response().text();
  }

  public String method() {
    return system.method;
  }

  public ColumnTable table() {
    return system.sample.table();
  }

  public Optional<String> idColumn() {
    return system.sample.units().idColumn();
  }

  public int units() {
    return system.sample.units().size();
  }

  /** The last that has a fitted row. */
  public PeriodUnits lastPeriod() {
    return system.sample.periodUnits().stream()
        .filter(period -> period.rows() > 0)
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  /** The id, or else the number from 1, and in a panel the period, of each of these rows. */
  public List<Column> keys(int[] rows) {
    Function<String, Column> chosen = name -> table().column(name).select(rows);
    Column ids =
        idColumn()
            .map(chosen)
            .orElseGet(
                () -> Column.of("row", Arrays.stream(rows).mapToDouble(row -> row + 1).toArray()));
    return Stream.concat(
            Stream.of(ids), Stream.ofNullable(specification().sample().time()).map(chosen))
        .toList();
  }

  /** By period, and within it by unit. */
  public Residuals innerResiduals() {
    return fitted.residuals();
  }

  public boolean isUnstable() {
    return system.spillovers.isUnstable();
  }

  @Override
  public ModelType modelType() {
    return specification().form().type();
  }

  @Override
  public String title() {
    String model =
        switch (modelType()) {
          case OLS -> "Linear model";
          case SLX -> "Model with lagged regressors";
          case SAR -> "Spatial lag model";
          case SDM -> "Spatial Durbin model";
          case SEM -> "Spatial error model";
          case SDEM -> "Spatial Durbin error model";
          case SAC -> "Spatial lag and error model";
        };
    String setting =
        specification().isPanel()
            ? " on a " + (specification().form().dynamic() ? "dynamic " : "") + "panel"
            : "";
    return model + " (" + Words.option(modelType()) + ")" + setting + " by " + system.method;
  }

  @Override
  public Map<String, String> details() {
    return details;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  /** What only computing the impacts has shown. */
  public Optional<String> warningOfImpacts() {
    return system
        .spillovers
        .warningOfSeries()
        .map(late -> late.in(specification().execution().wording()));
  }

  @Override
  public List<Estimate> coefficients() {
    return coefficients.estimates();
  }

  @Override
  public Estimate coefficient(String name) {
    return Words.find("coefficient", name, coefficients(), Estimate::name);
  }

  @Override
  public double[][] covariance() {
    return coefficients.copyOfCovariance();
  }

  @Override
  public Optional<Interval> interval(String coefficient) {
    Nulls.refuse(coefficient, "coefficient");
    return system.spillovers.interval(coefficient);
  }

  @Override
  public List<Impact> impacts() {
    return impacts.get(() -> system.spillovers.impacts(equation));
  }

  @Override
  public List<Impact> averageImpacts() {
    return system.spillovers.averages().impacts();
  }

  /**
   * What a report for people shows: averages in place of their terms, and no long run that is in
   * doubt.
   */
  public List<Impact> impactsForPeople() {
    return system.spillovers.forPeople(impacts());
  }

  @Override
  public List<Impact> impactsOverTime(String regressor, int horizon) {
    return system.spillovers.impactsOverTime(regressor, equation, horizon);
  }

  @Override
  public List<Estimate> response(String regressor, int horizon) {
    return system.spillovers.response(regressor, equation, horizon);
  }

  @Override
  public List<TestResult> tests() {
    return fitted.tests();
  }

  @Override
  public double sigma2() {
    return fitted.sigma2();
  }

  @Override
  public OptionalDouble sigma2Trace() {
    return ofMaximum(Maximum::sigma2Trace);
  }

  @Override
  public OptionalDouble phi() {
    return ofMaximum(Maximum::phi);
  }

  @Override
  public Map<String, Double> unitEffects() {
    double[] effects = fitted.residuals().unitEffects().get();
    return effects.length == 0 ? Map.of() : system.sample.units().byId(effects);
  }

  @Override
  public Map<String, Double> periodEffects() {
    return system.sample.byPeriod(fitted.residuals().periodEffects().get());
  }

  @Override
  public Map<String, Map<String, Double>> absorbedEffects() {
    Map<String, AbsorbedEffects> found = fitted.residuals().absorbedEffects().get();
    Map<String, Map<String, Double>> all = new LinkedHashMap<>();
    for (List<String> columns : specification().effects().absorbed()) {
      AbsorbedEffects own = found.get(EffectRules.nameOf(columns));
      if (own != null) {
        all.put(
            EffectRules.nameOf(columns),
            own.byLabel(
                columns.stream().map(table()::column).toList(), fitted.residuals().rows().get()));
      }
    }
    return Collections.unmodifiableMap(all);
  }

  @Override
  public double pseudoR2() {
    return fitted.pseudoR2();
  }

  @Override
  public OptionalDouble r2() {
    return fitted.determination().stream().mapToDouble(Determination::r2).findFirst();
  }

  @Override
  public OptionalDouble adjustedR2() {
    return fitted.determination().stream().mapToDouble(Determination::adjusted).findFirst();
  }

  @Override
  public OptionalDouble withinR2() {
    return fitted.determination().map(Determination::within).orElse(OptionalDouble.empty());
  }

  @Override
  public OptionalDouble logLikelihood() {
    return ofMaximum(maximum -> OptionalDouble.of(maximum.logLikelihood()));
  }

  private OptionalDouble ofMaximum(Function<Maximum, OptionalDouble> part) {
    return system.estimation.maximum().map(part).orElse(OptionalDouble.empty());
  }

  @Override
  public OptionalDouble approximationError() {
    return system.estimation.approximationError();
  }

  @Override
  public OptionalDouble aic() {
    return criterion(2);
  }

  @Override
  public OptionalDouble bic() {
    return criterion(Math.log((double) observations()));
  }

  private OptionalDouble criterion(double penalty) {
    return logLikelihood().stream()
        .map(value -> penalty * (coefficients().size() + (phi().isPresent() ? 2 : 1)) - 2 * value)
        .findFirst();
  }

  @Override
  public long observations() {
    return fitted.residuals().count();
  }

  @Override
  public int[] rows() {
    return Permutations.compose(fitted.residuals().rows().get(), rowOrder());
  }

  @Override
  public double[] residuals() {
    return Vectors.gather(fitted.residuals().errors().get(), rowOrder());
  }

  @Override
  public double[] fittedValues() {
    return Vectors.plusScaled(
        Vectors.gather(fitted.residuals().response().get(), rowOrder()), -1, residuals());
  }

  @Override
  public double[] reducedForm() {
    return Vectors.gather(system.predictions.reducedForm(equation), rowOrder());
  }

  @Override
  public double[] whatIf(Table changed) {
    return Vectors.gather(system.predictions.change(ColumnTable.of(changed), equation), rowOrder());
  }

  /** The observations in the order of their rows. */
  private int[] rowOrder() {
    return rowOrder.get(
        () -> {
          int[] rows = fitted.residuals().rows().get();
          return IntStream.range(0, rows.length)
              .mapToLong(i -> (long) rows[i] << 32 | i)
              .sorted()
              .mapToInt(key -> (int) key)
              .toArray();
        });
  }

  @Override
  public double[] concentratedLogLikelihood(double... values) {
    Nulls.refuse(values, "values");
    return system
        .estimation
        .maximum()
        .flatMap(Maximum::profile)
        .orElseThrow(ModelFault.NO_LIKELIHOOD::error)
        .apply(values);
  }

  @Override
  public String toString() {
    return title() + ": " + coefficients();
  }
}
