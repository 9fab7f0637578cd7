package dev.spillover.internal.variance;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.DenseProducts;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.effects.Projection;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.sample.Rows;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Phrase;
import dev.spillover.internal.text.VarianceMessage;
import dev.spillover.internal.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Errors that may be correlated in any way within the groups of one clustering, or of either of two
 * (Cameron, Gelbach and Miller 2011).
 */
final class Clustered extends Correlated {
  private static final int FEW = 30;

  private final List<Clusters> ways;
  private final String description;
  private final long groups;
  private final Reach reach;

  /** One block's sums of s by group, or of their squares where no group spans two periods. */
  private record Part(RowMatrix sums, double[][] squares) implements Serializable {}

  Clustered(List<Clusters> ways, List<String> names, Notes notes) {
    this.ways = ways;
    List<String> counts = new ArrayList<>();
    for (int i = 0; i < ways.size(); i++) {
      if (ways.get(i).count < 2) {
        throw VarianceMessage.ONE_CLUSTER.error(names.get(i));
      }
      counts.add(Words.count(ways.get(i).count, "cluster") + " by " + names.get(i));
    }
    description = "clustered, with " + String.join(" and ", counts);
    reach =
        ways.stream().allMatch(Clusters::areUnits)
            ? Reach.OWN_PAST
            : ways.stream().anyMatch(Clusters::holdsUnits) ? Reach.BOTH : Reach.OTHER_UNITS;
    groups = ways.stream().mapToLong(way -> way.count).min().orElseThrow();
    Clusters fewest = Collections.min(ways, Comparator.comparingDouble(way -> way.effectiveCount));
    if (fewest.effectiveCount < FEW) {
      notes.warn(
          VarianceMessage.FEW_CLUSTERS.of(
              counts.get(ways.indexOf(fewest)), Words.number(fewest.effectiveCount, 3)));
    }
  }

  @Override
  double[][] sum(Rows rows, Pass pass, Workers workers) {
    List<Clusters> all =
        ways.size() == 1 ? ways : List.of(ways.get(0), ways.get(1), ways.get(0).and(ways.get(1)));
    List<double[][]> sums =
        sparseSums(all, rows, pass, workers).orElseGet(() -> squaredSums(all, rows, pass, workers));
    return sums.size() == 1
        ? sums.get(0)
        : addScaled(addScaled(sums.get(0), 1, sums.get(1)), -1, sums.get(2));
  }

  /** As {@link #squaredSums}, where most instruments are dummies. */
  private static Optional<List<double[][]>> sparseSums(
      List<Clusters> all, Rows rows, Pass pass, Workers workers) {
    Optional<SparseScores> scores =
        SparseScores.of(pass, rows.instruments(), rows.residuals(), workers);
    List<double[][]> sums = new ArrayList<>();
    for (Clusters way : all) {
      Optional<List<double[]>> columns = scores.flatMap(own -> own.byGroup(way, workers));
      if (columns.isEmpty()) {
        return Optional.empty();
      }
      sums.add(
          DenseProducts.inner(
              SparseScores.rotated(columns.get(), rows.residuals().size(), rows.rotation()).stream()
                  .flatMap(List::stream)
                  .toList()));
    }
    return Optional.of(sums);
  }

  /** For each clustering, the sum over its groups of (Σs)'(Σs). */
  private static List<double[][]> squaredSums(
      List<Clusters> all, Rows rows, Pass pass, Workers workers) {
    int width = rows.width();
    List<Boolean> apart = all.stream().map(Clusters::areUnits).toList();
    Pass.Job<List<Part>> job =
        block -> {
          List<Part> parts =
              all.stream()
                  .map(
                      way ->
                          new Part(
                              RowMatrix.zeros(way.withinPeriods ? 0 : way.range(), width),
                              new double[width][width]))
                  .toList();
          block.forEach(
              period -> {
                for (int i = 0; i < parts.size(); i++) {
                  int[] groupOf = all.get(i).in(period.index());
                  boolean closes = all.get(i).withinPeriods;
                  RowMatrix sums =
                      closes
                          ? RowMatrix.zeros(Clusters.countIn(groupOf), width)
                          : parts.get(i).sums;
                  rows.addByGroup(
                      period,
                      groupOf,
                      sums,
                      apart.get(i) ? period.workers : period.workers.serial());
                  if (closes) {
                    addScaled(
                        parts.get(i).squares,
                        1,
                        squares(rows.rotated(sums, period.workers), width, period.workers));
                  }
                }
              });
          return parts;
        };
    List<List<Part>> blocks = pass.run(job, workers);
    List<double[][]> totals = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      Part total = blocks.get(0).get(i);
      for (List<Part> later : blocks.subList(1, blocks.size())) {
        Vectors.addScaled(total.sums.data(), 1, later.get(i).sums.data());
        addScaled(total.squares, 1, later.get(i).squares);
      }
      totals.add(
          all.get(i).withinPeriods
              ? total.squares
              : squares(rows.rotated(total.sums, workers), width, workers));
    }
    return totals;
  }

  @Override
  public double smallSampleFactor(Projection effects, int coefficients, long divisor) {
    return factor(groups, effects, coefficients, ways);
  }

  @Override
  public String describe(Projection effects) {
    return description;
  }

  @Override
  public Reach reach() {
    return reach;
  }

  @Override
  public OptionalInt degreesOfFreedom() {
    return OptionalInt.of(Math.toIntExact(groups - 1));
  }

  @Override
  public Optional<Phrase> ifIndefinite() {
    return Optional.of(new Phrase("cluster by one column")).filter(any -> ways.size() > 1);
  }

  @Override
  public Optional<Clusters> clusters() {
    return Optional.of(ways.get(0)).filter(any -> ways.size() == 1);
  }
}
