package dev.spillover.internal.pass;

import dev.spillover.internal.arrays.SparseColumn;
import dev.spillover.internal.arrays.SparseSum;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.SparseCompression;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.Clusters;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Columns of which most are dummies or their lags, held for all periods as lists of entries, one
 * period after another. A dummy less its periods' means has no zeros, so the periods get dummies
 * too, and the means are taken off the short columns.
 */
public final class SparseColumns {
  /** Beyond one entry in so many, dense products are quicker. */
  private static final int SPARSITY = 6;

  /** Each takes 24 bytes while the columns are compressed. */
  private static final long MOST_ENTRIES = 1L << 26;

  private final int units;
  private final int periods;
  private final List<SparseColumn> columns;

  /** Those that are yet to lose their means. */
  private final BitSet centred;

  private SparseColumns(int units, int periods, List<SparseColumn> columns, BitSet centred) {
    this.units = units;
    this.periods = periods;
    this.columns = columns;
    this.centred = centred;
  }

  /** Nothing unless that is quicker than a dense pass, and fits in memory. */
  public static Optional<SparseColumns> of(
      Pass pass, List<? extends DescribedColumn> wanted, Workers workers) {
    if (!pass.hasSparseColumns()) {
      return Optional.empty();
    }
    List<DescribedColumn> described = List.copyOf(wanted);
    List<Optional<Combination>> coded = described.stream().map(SparseReader::coded).toList();
    BitSet centred = new BitSet();
    for (int j = 0; j < coded.size(); j++) {
      centred.set(j, coded.get(j).filter(terms -> terms.columns().get(0).lessMean()).isPresent());
    }
    long allowed =
        Math.min((long) pass.units() * described.size() / SPARSITY, MOST_ENTRIES / pass.periods());
    if (allowed <= coded.stream().filter(Optional::isEmpty).count() * pass.units()
        || (!centred.isEmpty() && pass.periods() > described.size())) {
      return Optional.empty();
    }
    List<List<SparseColumn>> byPeriod =
        pass.run(block -> read(block, described, allowed), workers).stream()
            .flatMap(List::stream)
            .toList();
    if (byPeriod.size() < pass.periods()) {
      return Optional.empty();
    }
    return Optional.of(
        new SparseColumns(
            pass.units(),
            pass.periods(),
            IntStream.range(0, described.size())
                .mapToObj(
                    j ->
                        SparseColumn.stacked(
                            byPeriod.stream().map(own -> own.get(j)).toList(), pass.units()))
                .toList(),
            centred));
  }

  /** The block's periods, up to the first that has more entries than are allowed. */
  private static List<List<SparseColumn>> read(
      PeriodBlock block, List<DescribedColumn> wanted, long allowed) {
    List<List<SparseColumn>> found = new ArrayList<>();
    SparseReader reader = new SparseReader(block);
    block.forEach(
        period -> {
          if (period.index() == block.first() + found.size()) {
            reader.read(period, wanted, allowed).ifPresent(found::add);
          }
        });
    return found;
  }

  /** A column in each period. */
  public static List<double[]> values(Pass pass, DescribedColumn column, Workers workers) {
    return pass.run(block -> block.map(period -> period.values(column)), workers).stream()
        .flatMap(List::stream)
        .toList();
  }

  private SparseColumn stacked(List<double[]> byPeriod) {
    return SparseColumn.stacked(byPeriod.stream().map(SparseColumn::full).toList(), units);
  }

  /** These and a last one, which is given by period. */
  public SparseColumns with(List<double[]> byPeriod) {
    return new SparseColumns(
        units,
        periods,
        Stream.concat(columns.stream(), Stream.of(stacked(byPeriod))).toList(),
        centred);
  }

  /** As {@link Pass#compress}; nothing if only that can keep the digits. */
  public Optional<List<double[]>> compress(boolean withMeans, Workers workers) {
    return compress(units * periods, List.of(UnaryOperator.identity()), withMeans, workers);
  }

  /** The same for [diag(s₁) Z, diag(s₂) Z, …], without means. Each s is given by period. */
  public Optional<List<double[]>> compressScaled(List<List<double[]>> scales, Workers workers) {
    return compress(units * periods, scales.stream().map(this::scaling).toList(), false, workers);
  }

  /** The same once the rows of each group are added up. */
  public Optional<List<double[]>> compressSums(
      List<List<double[]>> scales, Clusters groups, Workers workers) {
    int[] groupOf = new int[units * periods];
    for (int t = 0; t < periods; t++) {
      int[] own = groups.in(t);
      int first = groups.first(t);
      for (int unit = 0; unit < units; unit++) {
        groupOf[t * units + unit] = first + own[unit];
      }
    }
    SparseSum sum = new SparseSum(groups.range());
    List<UnaryOperator<SparseColumn>> maps = new ArrayList<>();
    for (List<double[]> scale : scales) {
      double[] s = stacked(scale).values();
      maps.add(
          column -> {
            for (int i = 0; i < column.entries(); i++) {
              sum.add(groupOf[column.row(i)], column.values()[i] * s[column.row(i)]);
            }
            return sum.take();
          });
    }
    return compress(groups.range(), maps, false, workers);
  }

  private UnaryOperator<SparseColumn> scaling(List<double[]> scale) {
    double[] s = stacked(scale).values();
    return column -> column.scaledBy(s);
  }

  /** Short columns for the images of all columns under each linear map in turn. */
  private Optional<List<double[]>> compress(
      int rows, List<UnaryOperator<SparseColumn>> maps, boolean withMeans, Workers workers) {
    List<SparseColumn> all =
        Stream.concat(
                IntStream.range(0, centred.isEmpty() ? 0 : periods).mapToObj(this::dummy),
                columns.stream())
            .toList();
    return SparseCompression.of(
            rows, maps.stream().flatMap(map -> all.stream().map(map)).toList(), withMeans, workers)
        .map(
            found ->
                IntStream.range(0, maps.size())
                    .mapToObj(i -> lessMeans(found.subList(i * all.size(), (i + 1) * all.size())))
                    .flatMap(List::stream)
                    .toList());
  }

  private SparseColumn dummy(int period) {
    return new SparseColumn(
        IntStream.range(period * units, (period + 1) * units).toArray(), Vectors.filled(units, 1));
  }

  /** From the short columns of any dummies for the periods, and then of these columns. */
  private List<double[]> lessMeans(List<double[]> found) {
    List<double[]> own = found.subList(found.size() - columns.size(), found.size());
    for (int j : centred.stream().toArray()) {
      SparseColumn column = columns.get(j);
      double[] sums = new double[periods];
      for (int i = 0; i < column.entries(); i++) {
        sums[column.row(i) / units] += column.values()[i];
      }
      Vectors.addScaled(own.get(j), -1.0 / units, Vectors.combine(own.get(j).length, found, sums));
    }
    return own;
  }
}
