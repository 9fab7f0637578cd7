package dev.spillover.internal.variance;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.RowAccumulator;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.dense.TallMatrix;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.estimate.MomentVariance;
import dev.spillover.internal.estimate.QuadraticMoments;
import dev.spillover.internal.estimate.Scores;
import dev.spillover.internal.estimate.Variance;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Independent errors whose variances differ by unit and by period (White 1980). Removing unit
 * effects mixes the periods, so the residuals and instruments are taken back to the original ones,
 * where s = e² T/(T - 1). Otherwise s = e², or with absent rows or absorbed effects e² N/N₁. The
 * linear block is Q' diag(s) Q.
 */
final class Robust implements Variance {
  @Override
  public List<MomentVariance[][]> middles(Scores scores, Workers workers) {
    Projection effects = scores.effects();
    Pass pass = effects.pass(Projection.View.ORIGINAL);
    List<DescribedColumn> instruments = effects.net(scores.instruments().columns());
    List<List<DescribedColumn>> groups = scores.groups().stream().map(effects::net).toList();
    QuadraticMoments quadratic = scores.quadratic();
    List<Optional<List<double[]>>> sparse =
        groups.stream()
            .map(
                group ->
                    SparseScores.of(pass, instruments, group, workers)
                        .flatMap(own -> own.byRow(workers)))
            .toList();
    List<Boolean> dense = sparse.stream().map(Optional::isEmpty).toList();
    Pass.Job<List<Sums>> job =
        block -> {
          List<Sums> sums =
              groups.stream()
                  .map(group -> new Sums(block.pass(), quadratic, group.size()))
                  .toList();
          block.forEach(
              period -> {
                for (int g = 0; g < sums.size(); g++) {
                  sums.get(g)
                      .add(
                          groups.get(g).stream().map(period::values).toList(),
                          dense.get(g) ? period.matrix(instruments) : null,
                          quadratic,
                          block.workers());
                }
              });
          return sums;
        };
    List<List<Sums>> blocks = pass.run(job, workers);
    return IntStream.range(0, groups.size())
        .mapToObj(
            g ->
                blocks.stream()
                    .map(sums -> sums.get(g))
                    .reduce((total, part) -> total.merge(part, workers))
                    .orElseThrow()
                    .middle(scores, sparse.get(g), workers))
        .toList();
  }

  @Override
  public boolean assumesEqualVariances() {
    return false;
  }

  @Override
  public double smallSampleFactor(Projection effects, int coefficients, long divisor) {
    return 1;
  }

  @Override
  public String describe(Projection effects) {
    return "robust to heteroskedasticity" + (effects.squaresLost() == 1 ? " (HC0)" : "");
  }

  /** What one block of periods adds up for a group of residuals. */
  private static final class Sums implements Serializable {
    private final int size;
    private final RowAccumulator scaledInstruments;

    /**
     * For the quadratic moments, by pair of residuals: each unit's sum of s, and the sum over
     * periods of each s'Hs.
     */
    private final RowMatrix totals;

    private final double[] forms;

    Sums(Pass pass, @Nullable QuadraticMoments quadratic, int size) {
      this.size = size;
      scaledInstruments = new RowAccumulator(true, pass.periods(), false);
      totals = RowMatrix.zeros(quadratic == null ? 0 : pass.units(), size * size);
      forms =
          new double
              [quadratic == null
                  ? 0
                  : quadratic.count * (quadratic.count + 1) / 2 * totals.width()];
    }

    Sums merge(Sums later, Workers workers) {
      scaledInstruments.add(later.scaledInstruments, workers);
      Vectors.addScaled(totals.data(), 1, later.totals.data());
      Vectors.addScaled(forms, 1, later.forms);
      return this;
    }

    /** Takes in one period's residuals, and its instruments unless they are sparse. */
    void add(
        List<double[]> e,
        @Nullable TallMatrix q,
        @Nullable QuadraticMoments quadratic,
        Workers workers) {
      if (q != null) {
        scaledInstruments.add(q.scaledByEach(e), workers);
      }
      if (quadratic != null) {
        RowMatrix s = totals.zerosLike();
        for (int pair = 0; pair < s.width(); pair++) {
          double[] product = Vectors.product(e.get(pair / size), e.get(pair % size));
          for (int unit = 0; unit < product.length; unit++) {
            s.data()[unit * s.width() + pair] = product[unit];
          }
        }
        Vectors.addScaled(totals.data(), 1, s.data());
        Vectors.addScaled(forms, 1, formsOf(s, quadratic, workers));
      }
    }

    /** By moment a, moment b ≤ a, and column of s. */
    private static double[] formsOf(RowMatrix s, QuadraticMoments quadratic, Workers workers) {
      return IntStream.range(0, quadratic.count)
          .boxed()
          .flatMap(
              a ->
                  IntStream.rangeClosed(0, a)
                      .mapToObj(b -> quadratic.squares.forms(a, b, s, workers)))
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }

    MomentVariance[][] middle(Scores scores, Optional<List<double[]>> sparse, Workers workers) {
      double inflation = scores.effects().squaresLost();
      QuadraticMoments moments = scores.quadratic();
      double periods = scores.effects().pass(Projection.View.ORIGINAL).periods();
      double[] whole =
          moments == null || inflation == 1
              ? forms
              : Vectors.plusScaled(
                  Vectors.scaled(forms, 1 - 2 / periods),
                  1 / (periods * periods),
                  formsOf(totals, moments, workers));
      List<List<double[]>> roots =
          SparseScores.rotated(
              sparse.or(scaledInstruments::shortColumns).orElseThrow(),
              size,
              scores.instruments().basis().inverseTriangle());
      int count = moments == null ? 0 : moments.count;
      MomentVariance[][] blocks = new MomentVariance[size][size];
      for (int pair = 0; pair < size * size; pair++) {
        List<double[]> left = roots.get(pair / size);
        double[][] linear =
            pair / size == pair % size
                ? DenseProducts.inner(left)
                : DenseProducts.inner(left, roots.get(pair % size));
        Stream.of(linear).forEach(row -> Vectors.scale(row, inflation));
        double[][] quadratic = new double[count][count];
        for (int a = 0, at = pair; a < count; a++) {
          for (int b = 0; b <= a; b++, at += size * size) {
            quadratic[a][b] = inflation * inflation * whole[at];
            quadratic[b][a] = quadratic[a][b];
          }
        }
        blocks[pair / size][pair % size] = new MomentVariance(quadratic, linear);
      }
      return blocks;
    }
  }
}
