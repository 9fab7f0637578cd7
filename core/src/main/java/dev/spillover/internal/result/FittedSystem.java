package dev.spillover.internal.result;

import dev.spillover.Fit;
import dev.spillover.SystemFit;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.Maximum;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Rejections;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Warning;
import java.util.ArrayList;
import java.util.List;

/**
 * An estimation as the facade shows it, for any number of equations. It keeps no pass and no
 * factorisation.
 */
public final class FittedSystem implements SystemFit {
  /** The errors are then a ten-thousandth of the response's spread, or less. */
  private static final double NEARLY_EXACT = 1 - 1e-8;

  final Specification spec;
  final Sample sample;
  final String method;
  final Estimation estimation;
  final Spillovers spillovers;
  final Predictions predictions;
  private final List<Fit> equations = new ArrayList<>();

  public FittedSystem(Problem problem, String method, Estimation found) {
    spec = problem.spec();
    sample = problem.sample();
    this.method = method;
    spillovers = new Spillovers(problem, found);
    estimation =
        new Estimation(
            found.coefficients(),
            found.equations(),
            found.intervals(),
            found.maximum().map(Maximum::withoutFactors),
            found.approximationError());
    predictions = new Predictions(spec, sample, problem.design().terms(), estimation);
    for (int i = 0; i < found.equations().size(); i++) {
      Notes own = problem.notes().copy();
      own.detail("Formula", spec.form().formulas().get(i).text());
      found.equations().get(i).warnings().forEach(own::warn);
      Rejections.warn(problem, found.equations().get(i).tests(), own);
      if (found.equations().get(i).pseudoR2() > NEARLY_EXACT) {
        own.warn(Warning.NEARLY_EXACT_FIT.of(spec.form().formulas().get(i).response().text()));
      }
      equations.add(new FittedModel(this, i, own));
    }
  }

  @Override
  public List<Fit> equations() {
    return List.copyOf(equations);
  }

  @Override
  public double[][] covariance() {
    return estimation.coefficients().copyOfCovariance();
  }
}
