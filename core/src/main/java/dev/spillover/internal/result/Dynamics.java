package dev.spillover.internal.result;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.estimate.Coefficients;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.spectral.Arnoldi;
import dev.spillover.internal.spectral.Resolvent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * How a change moves through the units and on to the next period. A state holds, for each unit and
 * within it each equation, {@code width} separate values.
 */
public final class Dynamics {
  /** The solves that the spectral radius may cost: within these limits, so many unknowns in all. */
  private static final int LEAST_STEPS = 60;

  private static final int MOST_STEPS = 600;
  private static final int UNKNOWNS = 6_000_000;

  private final ReducedForm form;
  final Coefficients coefficients;
  private final List<LagOperator> weights;
  private final Resolvent resolvent;
  final int units;
  private final int equations;

  /** The form is the short-run one, and the resolvent is that of its I - Σ Kₐ ⊗ Wₐ. */
  Dynamics(ReducedForm form, List<LagOperator> weights, Resolvent resolvent) {
    this.form = form;
    this.weights = weights;
    this.resolvent = resolvent;
    coefficients = form.coefficients;
    units = weights.get(0).size();
    equations = form.equations;
  }

  /** The largest modulus among the eigenvalues of one period's step. */
  double radiusOfStep(Workers workers) {
    return radius(state -> solve(carried(state, workers), workers), workers);
  }

  double radiusWithinPeriod(Workers workers) {
    return radius(state -> added(CoefficientRole.Kind.RESPONSE, state, workers), workers);
  }

  private double radius(UnaryOperator<double[]> operator, Workers workers) {
    int steps = Math.max(LEAST_STEPS, Math.min(MOST_STEPS, UNKNOWNS / units / equations));
    return Arnoldi.spectralRadius(
        units * equations,
        state -> {
          workers.stopIfCancelled();
          return operator.apply(state);
        },
        steps);
  }

  /** The responses one period on, when so much else is added to each equation. */
  public double[] next(double[] state, double[] shock, Workers workers) {
    return solve(Vectors.plusScaled(shock, 1, carried(state, workers)), workers);
  }

  /**
   * What a period's response amounts to.
   *
   * @param along its inner product with the change, over n
   * @param squares its sum of squares, over n
   */
  record Reading(Dual along, double squares) {}

  /**
   * One equation's response in periods 0 to the horizon, if a regressor is higher by so much in
   * each unit for period 0 alone. Each coefficient's derivative is carried along as a further
   * value.
   */
  List<Reading> response(
      String regressor, int equation, int horizon, double[] change, Workers workers) {
    int count = coefficients.roles().size();
    double[] changes =
        IntStream.range(0, units * equations).mapToDouble(at -> change[at / equations]).toArray();
    double[] state = new double[changes.length];
    double[] slopes = new double[Math.multiplyExact(changes.length, count)];
    double[] ones = Vectors.filled(units, 1);
    List<Reading> path = new ArrayList<>();
    for (int period = 0; period <= horizon; period++) {
      workers.stopIfCancelled();
      double[] shock = carried(state, workers);
      double[] slopeShock = carried(slopes, workers);
      for (int j = 0; j < count; j++) {
        CoefficientRole role = coefficients.roles().get(j);
        if (period == 0 && role.regressor().equals(regressor)) {
          add(role, coefficients.value(j), changes, shock, 0, workers);
          add(role, 1, changes, slopeShock, j, workers);
        } else if (role.kind() == CoefficientRole.Kind.PAST_RESPONSE) {
          add(role, 1, state, slopeShock, j, workers);
        }
      }
      state = solve(shock, workers);
      for (int j = 0; j < count; j++) {
        if (coefficients.roles().get(j).kind() == CoefficientRole.Kind.RESPONSE) {
          add(coefficients.roles().get(j), 1, state, slopeShock, j, workers);
        }
      }
      slopes = solve(slopeShock, workers);
      path.add(
          new Reading(
              new Dual(means(state, equation, change)[0], means(slopes, equation, change)),
              means(Vectors.product(state, state), equation, ones)[0]));
    }
    return List.copyOf(path);
  }

  private int width(double[] state) {
    return state.length / units / equations;
  }

  private double[] means(double[] state, int equation, double[] factors) {
    int width = width(state);
    double[] means = new double[width];
    for (int unit = 0; unit < units; unit++) {
      for (int value = 0; value < width; value++) {
        means[value] +=
            factors[unit] * state[(unit * equations + equation) * width + value] / units;
      }
    }
    return means;
  }

  /** What the past state adds to each equation. */
  public double[] carried(double[] past, Workers workers) {
    return added(CoefficientRole.Kind.PAST_RESPONSE, past, workers);
  }

  private double[] added(CoefficientRole.Kind kind, double[] state, Workers workers) {
    double[] shock = new double[state.length];
    for (int j = 0; j < coefficients.roles().size(); j++) {
      if (coefficients.roles().get(j).kind() == kind) {
        add(coefficients.roles().get(j), coefficients.value(j), state, shock, 0, workers);
      }
    }
    return shock;
  }

  /** Adds a multiple of the role's column of a state to its equation, from the given value on. */
  private void add(
      CoefficientRole role,
      double scale,
      double[] state,
      double[] target,
      int firstValue,
      Workers workers) {
    int width = width(state);
    int targetWidth = width(target);
    double[] source =
        role.lag() == CoefficientRole.UNLAGGED
            ? state
            : weights
                .get(role.lag())
                .times(new RowMatrix(state, units, equations * width), false, workers)
                .data();
    for (int unit = 0; unit < units; unit++) {
      int from = (unit * equations + Math.max(0, role.response())) * width;
      int to = (unit * equations + role.equation()) * targetWidth + firstValue;
      for (int value = 0; value < width; value++) {
        target[to + value] += scale * source[from + value];
      }
    }
  }

  /** The responses that these additions to the equations bring about within the period. */
  double[] solve(double[] shock, Workers workers) {
    int width = width(shock);
    double[] reduced = new double[shock.length];
    for (int row = 0; row < units * equations; row++) {
      for (int other = 0; other < equations; other++) {
        double entry = form.inverse[row % equations][other].value();
        for (int value = 0; value < width; value++) {
          reduced[row * width + value] +=
              entry * shock[(row - row % equations + other) * width + value];
        }
      }
    }
    return resolvent
        .solve(
            new RowMatrix(reduced, units * equations, width),
            false,
            Resolvent.FULL_ACCURACY,
            workers)
        .data();
  }
}
