package dev.spillover.internal.estimate;

import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.effects.ShortColumns;
import java.util.List;
import java.util.function.Function;

/** Matrices P = M - cI, whose moments e'Pe have mean zero under what the errors may do. */
public interface QuadraticForms {
  int count();

  /** M, or any matrix with its quadratic form, times a column. */
  DescribedColumn times(int moment, SeriesColumn column);

  /** c. */
  double shift(int moment);

  /** As {@link Variance#middles}, with the linear moments of these instruments. */
  List<MomentVariance[][]> middles(
      Problem problem,
      ShortColumns columns,
      Scores.Instruments instruments,
      List<List<Combination>> groups);

  /**
   * The middles of forms that find their own covariances in a group, by residual and then by
   * moment.
   */
  static List<MomentVariance[][]> besideLinear(
      Problem problem,
      ShortColumns columns,
      Scores.Instruments instruments,
      List<List<Combination>> groups,
      Function<List<Combination>, double[][]> covariances) {
    List<MomentVariance[][]> middles =
        problem
            .variance()
            .middles(
                new Scores(problem.effects(), columns, instruments, null, groups),
                problem.workers());
    for (int g = 0; g < groups.size(); g++) {
      double[][] whole = covariances.apply(groups.get(g));
      MomentVariance[][] blocks = middles.get(g);
      for (int i = 0; i < blocks.length; i++) {
        for (int j = 0; j < blocks.length; j++) {
          blocks[i][j] =
              new MomentVariance(
                  MomentVariance.block(whole, whole.length / blocks.length, i, j),
                  blocks[i][j].linear());
        }
      }
    }
    return middles;
  }
}
