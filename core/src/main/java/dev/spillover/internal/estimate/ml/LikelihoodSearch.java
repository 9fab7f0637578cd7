package dev.spillover.internal.estimate.ml;

import dev.spillover.internal.estimate.LocalMaxima;
import dev.spillover.internal.logdet.CurvePiece;
import dev.spillover.internal.logdet.LogDetSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * The global maximum of the concentrated likelihood over ρ and λ. A model without one of them holds
 * it at 0. Every peak of the overview that could be the highest is refined, for the likelihood of
 * sac can have two.
 */
final class LikelihoodSearch {
  /** How far an overview's log-likelihood may be off: a constant, and a share of n. */
  private static final double OVERVIEW_ERROR = 100;

  private static final double OVERVIEW_ERROR_PER_UNIT = 0.05;
  private static final int MOST_ROUNDS = 100;
  private static final double ROUNDING = 1e-13;

  /** One parameter's log-determinant. */
  record Axis(CurvePiece overview, DoubleFunction<CurvePiece> near) {
    static final Axis ABSENT = fixed(0, 0);

    static Axis of(LogDetSource source) {
      return new Axis(source.overview(), source::near);
    }

    static Axis fixed(double value, double logDeterminant) {
      CurvePiece point = CurvePiece.point(value, logDeterminant);
      return new Axis(point, any -> point);
    }
  }

  /**
   * A local maximum, with the log-likelihood for each period, and the log-determinants it was found
   * with.
   */
  record Peak(double rho, double lambda, double logLikelihood, CurvePiece lag, CurvePiece error) {
    boolean isAccurate() {
      return lag.isAccurateAt(rho) && error.isAccurateAt(lambda);
    }

    double distanceTo(Peak other) {
      return Math.abs(rho - other.rho) + Math.abs(lambda - other.lambda);
    }
  }

  private LikelihoodSearch() {}

  static Peak maximise(SumOfSquares squares, Axis lag, Axis error) {
    if (error.overview.from() >= error.overview.to() || !FewDirections.suit(squares)) {
      return search(squares, lag, error);
    }
    FewDirections few = new FewDirections(squares, error.overview.from(), error.overview.to());
    Peak peak = search(few.squares(), lag, error);
    for (int round = 0; round < MOST_ROUNDS && few.takeIn(peak.lambda); round++) {
      peak = search(few.squares(), lag, error);
    }
    return peak;
  }

  private static Peak search(SumOfSquares squares, Axis lag, Axis error) {
    List<Peak> peaks = peaks(squares, lag.overview, error.overview);
    peaks.sort(Comparator.comparingDouble(Peak::logLikelihood).reversed());
    double margin = OVERVIEW_ERROR + OVERVIEW_ERROR_PER_UNIT * squares.extent().units();
    Peak best = refine(squares, lag, error, peaks.get(0));
    for (Peak rival : peaks.subList(1, peaks.size())) {
      // Against the refined value, since the overview may have flattered the leader.
      if (rival.logLikelihood > best.logLikelihood - margin) {
        best = highest(List.of(best, refine(squares, lag, error, rival)));
      }
    }
    return best;
  }

  /**
   * Moves to the nearest peak of the local pieces until they are accurate there. On a flat ridge
   * that can overshoot, so a move that lowers the exact likelihood is tried again shorter.
   */
  private static Peak refine(SumOfSquares squares, Axis lag, Axis error, Peak start) {
    if (start.isAccurate()) {
      return start;
    }
    Peak base = anchored(squares, lag, error, start);
    double reach = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      List<Peak> peaks =
          peaks(squares, base.lag.within(base.rho, reach), base.error.within(base.lambda, reach));
      Peak nearest = Collections.min(peaks, Comparator.comparingDouble(base::distanceTo));
      if (nearest.isAccurate()) {
        return nearest;
      }
      Peak next =
          anchored(
              squares,
              lag,
              error,
              new Peak(nearest.rho, nearest.lambda, nearest.logLikelihood, base.lag, base.error));
      boolean better =
          next.logLikelihood >= base.logLikelihood - ROUNDING * Math.abs(base.logLikelihood);
      reach = better ? 2 * reach : base.distanceTo(next) / 4;
      base = better ? next : base;
    }
    throw new ArithmeticException(
        "the search for the likelihood's maximum did not settle near rho = "
            + base.rho
            + ", lambda = "
            + base.lambda);
  }

  /** The same point, with pieces that are accurate there. An end that they sharpen may move it. */
  private static Peak anchored(SumOfSquares squares, Axis lag, Axis error, Peak point) {
    CurvePiece nearRho = point.lag.isAccurateAt(point.rho) ? point.lag : lag.near.apply(point.rho);
    CurvePiece nearLambda =
        point.error.isAccurateAt(point.lambda) ? point.error : error.near.apply(point.lambda);
    double rho = nearRho.nearest(point.rho);
    double lambda = nearLambda.nearest(point.lambda);
    return new Peak(
        rho,
        lambda,
        squares.at(lambda).logLikelihood(rho)
            + nearRho.curve().value(rho)
            + nearLambda.curve().value(lambda),
        nearRho,
        nearLambda);
  }

  private static List<Peak> peaks(SumOfSquares squares, CurvePiece lag, CurvePiece error) {
    DoubleUnaryOperator profileSlope =
        lambda -> {
          SumOfSquares.Slice slice = squares.at(lambda);
          double rho = highest(peaksInRho(slice, lambda, lag, error)).rho;
          return slice.regression(rho).slopeInLambda(rho) + error.curve().slope(lambda);
        };
    List<Peak> peaks = new ArrayList<>();
    for (double lambda : LocalMaxima.of(profileSlope, error.from(), error.to())) {
      peaks.addAll(peaksInRho(squares.at(lambda), lambda, lag, error));
    }
    return peaks;
  }

  private static List<Peak> peaksInRho(
      SumOfSquares.Slice slice, double lambda, CurvePiece lag, CurvePiece error) {
    double errorLogDet = error.curve().value(lambda);
    List<Peak> peaks = new ArrayList<>();
    for (double rho :
        LocalMaxima.of(r -> slice.slopeInRho(r) + lag.curve().slope(r), lag.from(), lag.to())) {
      peaks.add(
          new Peak(
              rho,
              lambda,
              slice.logLikelihood(rho) + lag.curve().value(rho) + errorLogDet,
              lag,
              error));
    }
    return peaks;
  }

  private static Peak highest(List<Peak> peaks) {
    return Collections.max(peaks, Comparator.comparingDouble(Peak::logLikelihood));
  }
}
