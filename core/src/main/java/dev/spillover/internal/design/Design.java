package dev.spillover.internal.design;

import dev.spillover.SpilloverException;
import dev.spillover.internal.dense.Vectors;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.formula.Term;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The response and the regressors, lagged ones last, before any is dropped as redundant. */
public record Design(String responseName, double[] response, List<Regressor> regressors) {
  public static final String INTERCEPT = "(Intercept)";
  public static final String RHO = "rho";
  public static final String LAMBDA = "lambda";

  private static final Pattern RESERVED = Pattern.compile("(rho|eta)\\d*|lambda|tau");

  public static Design of(Specification spec, Sample sample, Workers workers) {
    Formula formula = spec.formula;
    int spatial = (spec.hasLag() ? 1 : 0) + (spec.hasError() ? 1 : 0);
    requireEnoughRows(sample, formula.terms().size() + (formula.intercept() ? 1 : 0) + spatial);
    List<Term> laggedTerms =
        spec.durbin == null ? formula.terms() : formula.select("--durbin", spec.durbin);
    TermColumns columns = new TermColumns(formula, sample);
    double[] response = columns.response();
    List<Regressor> regressors = new ArrayList<>();
    List<Regressor> toLag = new ArrayList<>();
    if (formula.intercept()) {
      regressors.add(
          new Regressor(
              INTERCEPT, Regressor.Role.INTERCEPT, INTERCEPT, Vectors.filled(sample.size(), 1)));
    }
    for (Term term : formula.terms()) {
      for (TermColumns.Named column : columns.of(term)) {
        Regressor regressor =
            new Regressor(column.name(), Regressor.Role.EXOGENOUS, column.name(), column.values());
        regressors.add(regressor);
        if (spec.hasDurbin() && laggedTerms.contains(term)) {
          toLag.add(regressor);
        }
      }
      TermColumns.requireFew("the formula", regressors.size() + toLag.size());
    }
    requireEnoughRows(sample, regressors.size() + toLag.size() + spatial);
    if (spec.hasDurbin()) {
      regressors.addAll(lagsOf(toLag, sample.lags().get(0), workers));
    }
    requireDistinctNames(regressors);
    return new Design(formula.response().text(), response, List.copyOf(regressors));
  }

  private static List<Regressor> lagsOf(List<Regressor> regressors, Lag w, Workers workers) {
    List<double[]> values = w.of(Regressor.valuesOf(regressors), workers);
    List<Regressor> lags = new ArrayList<>();
    for (int j = 0; j < values.size(); j++) {
      String source = regressors.get(j).name();
      lags.add(new Regressor("W." + source, Regressor.Role.LAGGED, source, values.get(j)));
    }
    return lags;
  }

  private static void requireEnoughRows(Sample sample, int coefficients) {
    if (coefficients >= sample.size()) {
      throw new SpilloverException(
          "the model has "
              + Words.count(coefficients, "coefficient")
              + ", but "
              + sample.table().source()
              + " gives only "
              + Words.count(sample.size(), "row")
              + "; it needs more rows than coefficients, so drop terms or add data");
    }
  }

  private static void requireDistinctNames(List<Regressor> regressors) {
    Set<String> names = new HashSet<>();
    for (Regressor regressor : regressors) {
      if (!names.add(regressor.name()) || RESERVED.matcher(regressor.name()).matches()) {
        throw new SpilloverException(
            "the name "
                + regressor.name()
                + " belongs to another coefficient; write the column in backticks, as `"
                + regressor.name()
                + "`");
      }
    }
  }
}
