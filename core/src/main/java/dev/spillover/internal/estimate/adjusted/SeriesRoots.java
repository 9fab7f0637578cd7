package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.estimate.LocalMaxima;
import dev.spillover.internal.estimate.ml.SumOfSquares;
import dev.spillover.internal.logdet.SeriesCurve;
import dev.spillover.internal.weights.Range;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The roots at which the score falls through zero, on short columns and with the traces of a
 * series. That is cheap enough for a search of the whole interval.
 */
record SeriesRoots(SumOfSquares squares, List<Dependence> parameters, List<SeriesCurve> curves) {
  private static final double STEP = 1e-6;

  /** The highest first, by the function whose slope the score is. */
  List<double[]> roots() {
    return peaks().stream().filter(this::isInside).toList();
  }

  /** Those, and any end from which the function falls away. */
  List<double[]> peaks() {
    Dependence last = parameters.get(parameters.size() - 1);
    Stream<double[]> peaks =
        last.isRho()
            ? Arrays.stream(peaksInRho(squares.regression(0))).mapToObj(rho -> new double[] {rho})
            : Arrays.stream(
                    LocalMaxima.of(
                        lambda -> score(withBestRho(lambda))[parameters.size() - 1],
                        last.searched().lower(),
                        last.searched().upper()))
                .mapToObj(this::withBestRho);
    return peaks.sorted(Comparator.comparingDouble(theta -> -height(theta))).toList();
  }

  private boolean isInside(double[] theta) {
    return IntStream.range(0, theta.length)
        .allMatch(a -> parameters.get(a).searched().contains(theta[a]));
  }

  private double[] peaksInRho(SumOfSquares.Regression regression) {
    Range range = parameters.get(0).searched();
    return LocalMaxima.of(
        rho -> regression.slopeInRho(rho) + curves.get(0).slope(rho), range.lower(), range.upper());
  }

  private double[] withBestRho(double lambda) {
    if (parameters.size() == 1) {
      return new double[] {lambda};
    }
    SumOfSquares.Regression regression = squares.regression(lambda);
    double rho =
        Arrays.stream(peaksInRho(regression))
            .boxed()
            .max(
                Comparator.comparingDouble(
                    peak -> regression.logLikelihood(peak) + curves.get(0).value(peak)))
            .orElseThrow();
    return new double[] {rho, lambda};
  }

  private double rho(double[] theta) {
    return parameters.get(0).isRho() ? theta[0] : 0;
  }

  private SumOfSquares.Regression regression(double[] theta) {
    return squares.regression(
        parameters.get(theta.length - 1).isRho() ? 0 : theta[theta.length - 1]);
  }

  private double height(double[] theta) {
    return regression(theta).logLikelihood(rho(theta))
        + IntStream.range(0, theta.length).mapToDouble(a -> curves.get(a).value(theta[a])).sum();
  }

  private double[] score(double[] theta) {
    SumOfSquares.Regression regression = regression(theta);
    return IntStream.range(0, theta.length)
        .mapToDouble(
            a ->
                curves.get(a).slope(theta[a])
                    + (parameters.get(a).isRho()
                        ? regression.slopeInRho(theta[a])
                        : regression.slopeInLambda(rho(theta))))
        .toArray();
  }

  /** Minus the score's derivative, which is near the information. It is symmetric. */
  double[][] steepness(double[] theta) {
    double[] here = score(theta);
    double[][] steepness = new double[theta.length][];
    for (int a = 0; a < theta.length; a++) {
      double step = -Math.copySign(STEP * parameters.get(a).range().upper(), theta[a]);
      double[] moved = theta.clone();
      moved[a] += step;
      steepness[a] = Vectors.scaled(Vectors.plusScaled(here, -1, score(moved)), 1 / step);
    }
    return steepness;
  }
}
