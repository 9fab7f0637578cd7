package dev.spillover.internal.simulate;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.result.Feedback;
import dev.spillover.internal.result.Stability;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.Presence;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Network;
import dev.spillover.internal.weights.Range;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The true model on one period's weights. A unit that does not act then has no links in them. */
final class PeriodModel {
  private final Recipe recipe;
  private final Specification spec;
  private final Coefficients truth;
  private final Feedback feedback;
  private final List<Filter> errorFilters;

  /** With M last, if it is given apart. */
  final List<LagOperator> lags;

  final BitSet acting;

  PeriodModel(Recipe recipe, Specification spec, List<LagOperator> lags, BitSet acting) {
    this.recipe = recipe;
    this.spec = spec;
    this.lags = lags;
    this.acting = acting;
    truth = recipe.coefficients(spec.form().weights());
    feedback = new Feedback(spec, lags, truth);
    errorFilters =
        recipe.equations.stream()
            .map(each -> errorWeights().filter(each.of(ModelForm.LAMBDA)))
            .toList();
  }

  private LagOperator errorWeights() {
    return lags.get(spec.form().errorWeights());
  }

  /**
   * Refuses a design that is singular or explosive, or whose weights fill in too much, before any
   * draw.
   */
  PeriodModel checked(Workers workers) {
    requireMeaning(workers);
    double radius = recipe.isDynamic() ? new Stability(feedback, workers).step().radius() : 0;
    if (!(radius < 1 - 1e-12)) {
      throw ModelFault.EXPLOSIVE_DYNAMICS.error(Words.number(radius, 4));
    }
    feedback.dynamics(workers);
    errorFilters.forEach(filter -> filter.resolvent(workers));
    return this;
  }

  private void requireMeaning(Workers workers) {
    Stability stability = new Stability(feedback, workers);
    Optional<Range> interval = stability.interval();
    if (!stability.hasMeaning()) {
      throw ModelFault.EXPLOSIVE_FEEDBACK.error(
          Words.number(stability.radiusWithinPeriod(), 4),
          interval
              .map(range -> "rho must lie in " + range)
              .orElse("lower rho, or the coefficients on the other responses"));
    }
    Network m = errorWeights().network();
    for (Filter filter : errorFilters) {
      double lambda = filter.rho();
      if (lambda != 0) {
        Range range = m.intervalNear(lambda, spec.execution().logDet(m, workers), workers);
        if (!range.contains(lambda)) {
          throw ModelFault.EXPLOSIVE_ERRORS.error(
              Words.number(Math.abs(lambda) / range.upper(), 4), range.toString());
        }
      }
    }
  }

  /** The same on the links among the units that are left when these are gone. */
  PeriodModel without(BitSet gone, Workers workers) {
    BitSet left = leftBy(gone);
    int[] label =
        IntStream.range(0, lags.get(0).size()).map(unit -> left.get(unit) ? unit : -1).toArray();
    PeriodModel cut =
        new PeriodModel(
            recipe,
            spec,
            lags.stream()
                .map(
                    w ->
                        new LagOperator(
                            w.source(), w.network().relabelled(label, label.length), null))
                .toList(),
            left);
    // A cut moves the eigenvalues. Finding them in each draw is costly, and mostly needless.
    if (!cut.shrinksEveryShock()) {
      cut.requireMeaning(workers);
    }
    return cut;
  }

  /** A unit that loses all its neighbours in any of the weights goes too, until none is left. */
  private BitSet leftBy(BitSet gone) {
    BitSet left = Presence.all(lags.get(0).size());
    left.andNot(gone);
    LagOperator.removeStranded(lags, left);
    left.and(acting);
    return left;
  }

  /** By the greatest row sums, which bound the eigenvalues. */
  private boolean shrinksEveryShock() {
    double[] gain = new double[errorFilters.size()];
    for (int j = 0; j < truth.roles().size(); j++) {
      CoefficientRole role = truth.roles().get(j);
      if (role.kind() == CoefficientRole.Kind.RESPONSE) {
        gain[role.equation()] +=
            Math.abs(truth.value(j))
                * (role.lag() == CoefficientRole.UNLAGGED ? 1 : norm(lags.get(role.lag())));
      }
    }
    return Vectors.largest(gain) < 1
        && errorFilters.stream().allMatch(filter -> Math.abs(filter.rho()) * norm(filter.w()) < 1);
  }

  private static double norm(LagOperator w) {
    return w.facts().rowSums().greatest();
  }

  /** (I - λM)⁻¹ e, for one equation. */
  double[] disturbances(int equation, double[] errors, Workers workers) {
    return errorFilters.get(equation).solve(errors, false, workers);
  }

  /** For each unit and within it each equation, when so much else is added to it. */
  double[] responses(double[] shock, Workers workers) {
    return feedback.dynamics(workers).next(new double[shock.length], shock, workers);
  }

  /**
   * Sets what these responses add to the next period, for the units that act. The others keep
   * theirs.
   */
  void carry(double[] responses, double[] carried, Workers workers) {
    int equations = errorFilters.size();
    double[] added = feedback.dynamics(workers).carried(responses, workers);
    acting.stream()
        .forEach(
            unit ->
                System.arraycopy(added, unit * equations, carried, unit * equations, equations));
  }
}
