package dev.spillover.internal.effects;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.design.Combination;
import dev.spillover.internal.design.DescribedColumn;
import dev.spillover.internal.design.Series;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.sample.Clusters;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.EffectRules;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.SampleMessage;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Any fixed effects on any rows. One pass finds each column's effects by level, and later ones take
 * them off as they read it. Forward deviations leave the same inner products as deviations from the
 * mean, so there is only one view of the periods.
 */
public final class LevelEffects implements Projection {
  /**
   * A column is absorbed if this little of its variation is left, as in R; or only the rounding of
   * its size.
   */
  private static final double SPANNED = 1e-7;

  private static final double ROUNDING = 1e-11;

  private final Pass raw;
  private final boolean forward;

  /** The units', the periods' and the absorbed ones, as far as the model has them, by name. */
  private final Map<String, Clusters> sets = new LinkedHashMap<>();

  private final EffectRules rules;
  private final Levels levels;
  private final Map<DescribedColumn, Found> known = new ConcurrentHashMap<>();

  /** A column net of its effects, and a length below which that is zero. */
  private record Found(NetColumn net, double negligible) {}

  LevelEffects(
      Specification spec, Sample sample, Pass raw, boolean forward, Notes notes, Workers workers) {
    this.raw = raw;
    rules = spec.effects();
    this.forward = forward && rules.ofUnits();
    if (rules.ofUnits()) {
      sets.put(LevelEstimates.UNITS, sample.groupings().ofUnits());
    }
    if (rules.ofPeriods()) {
      sets.put(LevelEstimates.PERIODS, sample.groupings().ofPeriods());
    }
    for (List<String> columns : rules.absorbed()) {
      sets.put(
          EffectRules.nameOf(columns),
          columns.stream()
              .map(column -> sample.groupings().by(column, notes, workers))
              .reduce(Clusters::and)
              .orElseThrow());
    }
    levels = new Levels(List.copyOf(sets.values()));
    LevelRank rank = levels.rank();
    if (!rules.absorbed().isEmpty()) {
      notes.detail(
          "Absorbed",
          rules.absorbed().stream()
                  .map(EffectRules::nameOf)
                  .map(name -> Words.count(set(name).count, "level") + " of " + name)
                  .collect(Collectors.joining(", "))
              + "; all effects have the rank "
              + Words.grouped(rank.most()));
    }
    if (this.forward && spec.form().dynamic()) {
      AbsorbedPast.warn(
          rules.absorbed().stream().map(EffectRules::nameOf).toList(),
          this::set,
          rank.most(),
          raw,
          notes);
    }
    if (rank.least() < rank.most() && freeObservations() > 0) {
      double excess =
          Math.sqrt((raw.observations() - rank.least()) / (double) freeObservations()) - 1;
      notes.warn(
          SampleMessage.RANK_BOUND.of(Words.grouped(rank.most()), Words.number(100 * excess, 2)));
    }
  }

  private Clusters set(String name) {
    return Objects.requireNonNull(sets.get(name));
  }

  public Levels levels() {
    return levels;
  }

  @Override
  public Pass pass(View view) {
    return raw;
  }

  @Override
  public int freePeriods() {
    return raw.periods() - (rules.ofUnits() ? 1 : 0);
  }

  @Override
  public long freeObservations() {
    return raw.observations() - levels.rank().most();
  }

  @Override
  public double squaresLost() {
    return (double) raw.observations() / freeObservations();
  }

  @Override
  public long rankOutside(List<Clusters> ways) {
    List<Clusters> outside =
        sets.values().stream().filter(set -> ways.stream().noneMatch(set::nestIn)).toList();
    return Math.max(
        1, (outside.size() == sets.size() ? levels : new Levels(outside)).rank().most());
  }

  @Override
  public boolean absorbsConstant() {
    return true;
  }

  /** The column, or each part of a combination, must have been compressed. */
  @Override
  public NetColumn net(DescribedColumn column) {
    if (column instanceof Combination sum) {
      return new NetColumn(
          sum,
          levels,
          Vectors.combine(
              levels.count(),
              sum.columns().stream().map(part -> net(part).effects()).toList(),
              sum.weights()));
    }
    return found(column).net;
  }

  private Found found(DescribedColumn column) {
    return Objects.requireNonNull(known.get(column), "the column was not compressed");
  }

  @Override
  public ShortColumns compress(List<? extends DescribedColumn> wanted, Workers workers) {
    List<DescribedColumn> distinct = List.copyOf(new LinkedHashSet<>(wanted));
    find(distinct.stream().filter(column -> !known.containsKey(column)).toList(), workers);
    ShortColumns all = Projection.super.compress(distinct, workers);
    return new ShortColumns(
        this,
        distinct,
        distinct.stream()
            .map(
                column ->
                    Vectors.norm(all.of(column)) > found(column).negligible
                        ? all.of(column)
                        : new double[all.of(column).length])
            .toList());
  }

  private void find(List<DescribedColumn> wanted, Workers workers) {
    if (wanted.isEmpty()) {
      return;
    }
    List<DescribedColumn> columns = asRead(wanted, workers);
    Levels own = levels;
    RowMatrix sums =
        raw
            .run(
                block -> {
                  RowMatrix part = RowMatrix.zeros(own.count(), columns.size());
                  block.forEach(
                      period ->
                          own.addSums(
                              period.index(), period.matrix(columns), part, period.workers));
                  return part;
                },
                workers)
            .stream()
            .reduce((total, part) -> total.plusScaled(1, part))
            .orElseThrow();
    RowMatrix effects = levels.solve(sums, Levels.FULL_ACCURACY, workers);
    double[] explained = effects.columnProducts(sums, workers);
    for (int j = 0; j < columns.size(); j++) {
      double total = Arrays.stream(sums.column(j), 0, levels.first(1)).sum();
      double varying = Math.max(0, explained[j] - total * total / raw.observations());
      known.put(
          wanted.get(j),
          new Found(
              new NetColumn(columns.get(j), levels, effects.column(j)),
              SPANNED * Math.sqrt(varying) + ROUNDING * Math.sqrt(Math.abs(explained[j]))));
    }
  }

  /** The past levels, which instrument forward deviations, go back to the rows of the data. */
  private List<DescribedColumn> asRead(List<DescribedColumn> wanted, Workers workers) {
    List<SeriesColumn> past = new ArrayList<>();
    for (DescribedColumn column : wanted) {
      if (forward
          && column instanceof SeriesColumn plain
          && plain.series().timing() == Series.Timing.PAST_LEVEL) {
        past.add(plain);
      }
    }
    List<ForwardLevel> back = past.isEmpty() ? List.of() : ForwardLevel.of(past, raw, workers);
    return wanted.stream()
        .map(
            column ->
                column instanceof SeriesColumn plain && past.contains(plain)
                    ? back.get(past.indexOf(plain))
                    : column)
        .toList();
  }

  @Override
  public PeriodVector withoutEffects(
      Combination u, Filter errors, double keptShare, Workers workers) {
    NetColumn net = net(u);
    return period -> period.column(net);
  }

  @Override
  public double[] unitEffects(Combination u, Filter errors, double theta, Workers workers) {
    return estimates(of(u)).ofUnits();
  }

  @Override
  public double[] periodEffects(Combination u, Filter errors, Workers workers) {
    return estimates(of(u)).ofPeriods();
  }

  @Override
  public Map<String, AbsorbedEffects> absorbedEffects(Combination u) {
    return estimates(of(u)).absorbed();
  }

  /** By level. */
  public double[] of(Combination u) {
    return net(u).effects();
  }

  /** From a number for each level. */
  public LevelEstimates estimates(double[] effects) {
    return new LevelEstimates(sets, levels, effects, raw);
  }
}
