package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.spectral.DirectResolvent;
import dev.spillover.internal.spectral.Resolvent;
import java.util.ArrayList;
import java.util.List;

/**
 * Ḡ = BGB⁻¹ and H at one point, as far as the model has them. Each is known by its parameter's
 * place.
 */
final class Spreads {
  final List<Dependence> parameters;
  private final List<Resolvent> resolvents = new ArrayList<>();
  private final List<Filter> filters = new ArrayList<>();

  Spreads(List<Dependence> parameters, double[] theta, boolean exact, Workers workers) {
    this.parameters = parameters;
    for (int a = 0; a < theta.length; a++) {
      resolvents.add(parameters.get(a).resolvent(theta[a], exact, workers));
      filters.add(parameters.get(a).w().filter(theta[a], resolvents.get(a)));
    }
  }

  int count() {
    return filters.size();
  }

  double rho() {
    return parameters.get(0).isRho() ? filters.get(0).rho() : 0;
  }

  /** B. */
  Filter errors() {
    return parameters.get(count() - 1).isRho() ? Filter.NONE : filters.get(count() - 1);
  }

  /** Whether B does not commute with this parameter's G. */
  boolean isTurned(int a) {
    return a == 0 && count() == 2 && filters.get(0).w() != errors().w();
  }

  /** G or H, whatever B is. */
  RowMatrix plain(int a, RowMatrix x, boolean transposed, double tolerance, Workers workers) {
    return filters.get(a).timesG(x, transposed, tolerance, workers);
  }

  RowMatrix times(int a, RowMatrix x, boolean transposed, double tolerance, Workers workers) {
    if (!isTurned(a)) {
      return plain(a, x, transposed, tolerance, workers);
    }
    return transposed
        ? errors()
            .solve(
                plain(a, errors().apply(x, true, workers), true, tolerance, workers),
                true,
                tolerance,
                workers)
        : errors()
            .apply(
                plain(a, errors().solve(x, false, tolerance, workers), false, tolerance, workers),
                false,
                workers);
  }

  /** Of G or H, if the solves are exact. Ḡ has the same sum over all rows. */
  double[] diagonal(int a, Workers workers) {
    return ((DirectResolvent) resolvents.get(a)).diagonalOfG(workers);
  }
}
