package dev.spillover.internal.estimate;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The covariance of estimates that move with their moments. */
public final class Sandwich {
  private Sandwich() {}

  /**
   * One equation's bread.
   *
   * @param influence the rows of H: how each coefficient moves with the moments
   * @param factor the variance's factor for small samples
   */
  public record Bread(List<double[]> influence, double factor) {}

  /** Block (i, j) is HᵢΩᵢⱼHⱼ', times the root of the two factors. */
  public static double[][] of(List<Bread> equations, MomentVariance[][] omega) {
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < equations.size(); i++) {
      Bread own = equations.get(i);
      List<double[][]> blocks = new ArrayList<>();
      for (int j = 0; j <= i; j++) {
        double[][] middle = omega[i][j].whole();
        List<double[]> left = DenseProducts.combine(middle.length, List.of(middle), own.influence);
        double[][] block =
            i == j
                ? DenseProducts.symmetric(left, own.influence)
                : DenseProducts.inner(left, equations.get(j).influence);
        double factor = Math.sqrt(own.factor * equations.get(j).factor);
        Stream.of(block).forEach(row -> Vectors.scale(row, factor));
        blocks.add(block);
      }
      for (int a = 0; a < own.influence.size(); a++) {
        int row = a;
        rows.add(blocks.stream().map(block -> block[row]).reduce(Vectors::append).orElseThrow());
      }
    }
    double[][] covariance = new double[rows.size()][rows.size()];
    for (int a = 0; a < covariance.length; a++) {
      int row = a;
      Arrays.setAll(covariance[a], b -> rows.get(Math.max(row, b))[Math.min(row, b)]);
    }
    return covariance;
  }
}
