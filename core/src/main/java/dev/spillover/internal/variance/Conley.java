package dev.spillover.internal.variance;

import dev.spillover.Vcov;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.neighbours.NearPairs;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.NearPeriods;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Rows;
import dev.spillover.internal.specification.ErrorRules;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Phrase;
import dev.spillover.internal.text.VarianceMessage;
import dev.spillover.internal.text.Words;
import java.util.Optional;
import java.util.function.Function;

/**
 * Errors that may be correlated up to a distance (Conley 1999). With lags, that holds within each
 * period, and only a unit's own errors are correlated over time (Hsiang 2010).
 */
final class Conley extends Correlated {
  /** A unit's mean takes 1/T of each error's variance into pairs of periods that lags leave out. */
  static final int SHORT_PANEL = 10;

  private static final double MANY_PAIRS = 0.1;

  private final ErrorRules rules;
  private final NearPairs pairs;
  private final UnitPlaces places;

  /** One block's sum, and its periods' rows at either end. */
  private record Part(double[][] sum, NearPeriods<double[]> near) {}

  Conley(ErrorRules rules, UnitPlaces places, Notes notes) {
    this.rules = rules;
    this.places = places;
    pairs = places.pairs();
    double share = pairs.linkedShare;
    if (share == 0) {
      notes.warn(VarianceMessage.NO_PAIR_LINKED.of(cutoff()));
    } else if (share > MANY_PAIRS) {
      notes.warn(VarianceMessage.MANY_PAIRS_LINKED.of(Words.number(100 * share, 3), cutoff()));
    }
  }

  private String cutoff() {
    return Words.number(rules.cutoff, 10) + (pairs.onSphere() ? " km" : "");
  }

  @Override
  double[][] sum(Rows rows, Pass pass, Workers workers) {
    int width = rows.width();
    if (rules.lags != null) {
      return withLags(rows, pass, rules.lags, workers);
    }
    RowMatrix byUnit =
        pass
            .run(
                block -> {
                  RowMatrix sums = pairs.zeros(width);
                  block.forEach(
                      period ->
                          rows.addByGroup(period, places.in(period.units()), sums, period.workers));
                  return sums;
                },
                workers)
            .stream()
            .reduce((total, part) -> total.plusScaled(1, part))
            .orElseThrow();
    return pairs.weightedSquares(rows.rotated(byUnit, workers), width, workers);
  }

  private double[][] withLags(Rows rows, Pass pass, int lags, Workers workers) {
    int width = rows.width();
    Function<Part, NearPeriods.Visitor<double[]>> adding =
        part ->
            (period, lag, later, earlier) ->
                addLagged(
                    part.sum, lag, lags, later, earlier, later.length / pairs.rowOfUnit.length);
    return pass
        .run(
            block -> {
              Part part = new Part(new double[width][width], new NearPeriods<>(lags));
              block.forEach(
                  period -> {
                    RowMatrix s = pairs.zeros(width);
                    rows.addByGroup(period, places.in(period.units()), s, period.workers);
                    addScaled(
                        part.sum,
                        1,
                        pairs.weightedSquares(
                            rows.rotated(s, period.workers), width, period.workers));
                    part.near.add(period.index(), s.data(), adding.apply(part));
                  });
              return part;
            },
            workers)
        .stream()
        .reduce(
            (total, part) -> {
              addScaled(total.sum, 1, part.sum);
              total.near.append(part.near, adding.apply(total));
              return total;
            })
        .orElseThrow()
        .sum;
  }

  @Override
  public double smallSampleFactor(Projection effects, int coefficients, long divisor) {
    return 1;
  }

  @Override
  public String describe(Projection effects) {
    return "Conley, with a "
        + (rules.kernel == Vcov.Kernel.UNIFORM ? "uniform" : "Bartlett")
        + " kernel and a cut-off of "
        + cutoff()
        + (rules.lags == null ? "" : ", and " + Words.count(rules.lags, "lag"));
  }

  @Override
  public Reach reach() {
    return rules.lags == null || rules.lags > 0 ? Reach.BOTH : Reach.OTHER_UNITS;
  }

  @Override
  public Optional<Phrase> ifIndefinite() {
    return Optional.of(
        new Phrase(
            rules.kernel == Vcov.Kernel.UNIFORM
                ? "use the Bartlett kernel, or a shorter cut-off"
                : "use a shorter cut-off"));
  }
}
