package dev.spillover.internal.weights;

import dev.spillover.Weights;
import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.text.ByPeriodMessage;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Nulls;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Puts the weights of several periods under one list of units. */
public final class WeightsByPeriod {
  /**
   * One period's weights among all the units.
   *
   * @param unitAt the unit of each inner row
   * @param rowOf the inner row of each unit that was known by then, or -1
   */
  private record Block(SpatialWeights weights, int[] unitAt, int[] rowOf) {
    Csr links() {
      return weights.network().rawLinks();
    }

    int row(int unit) {
      return unit < rowOf.length ? rowOf[unit] : -1;
    }

    /** It does not depend on the order in which a file lists its units. */
    long hash() {
      Csr links = links();
      long sum = 0;
      for (int row = 0; row < unitAt.length; row++) {
        for (int link = links.start(row); link < links.end(row); link++) {
          long ends = ((long) unitAt[row] << 32) | unitAt[links.columns()[link]];
          sum +=
              LabelIndex.mixed(
                  LabelIndex.mixed(ends) + Double.doubleToLongBits(links.values()[link]));
        }
      }
      return sum;
    }

    boolean isSameAs(Block other) {
      Csr links = links();
      int[] there = Arrays.stream(unitAt).map(other::row).toArray();
      boolean same =
          unitAt.length == other.unitAt.length
              && links.links() == other.links().links()
              && Arrays.stream(there).allMatch(row -> row >= 0);
      for (int row = 0; same && row < there.length; row++) {
        for (int link = links.start(row); link < links.end(row); link++) {
          same &=
              links.values()[link] == other.links().get(there[row], there[links.columns()[link]]);
        }
      }
      return same;
    }

    void listNeighbours(int unit, IntConsumer out) {
      if (row(unit) >= 0) {
        Links.listRow(links(), row(unit), neighbour -> out.accept(unitAt[neighbour]));
      }
    }
  }

  /** Sorted, so that no result depends on a map's own order. Whole numbers come out rising. */
  private final Map<String, SpatialWeights> periods =
      new TreeMap<>(
          Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));

  private final Map<Long, List<Block>> distinct = new LinkedHashMap<>();
  private LabelIndex known = new LabelIndex(Labels.counting(0, 0));

  private WeightsByPeriod() {}

  /** The source names them all in messages. */
  public static SpatialWeights of(String source, Map<String, ? extends Weights> given) {
    if (given.isEmpty()) {
      throw ByPeriodMessage.NO_PERIODS.error();
    }
    WeightsByPeriod all = new WeightsByPeriod();
    given.forEach(
        (period, weights) -> {
          Nulls.refuse(period, "a period");
          Nulls.refuse(weights, "the matrix of period " + period);
          all.periods.put(period, SpatialWeights.of(weights));
        });
    all.check();
    all.periods.replaceAll((period, weights) -> all.shared(weights));
    return all.united(source);
  }

  private void check() {
    Map.Entry<String, SpatialWeights> first = periods.entrySet().iterator().next();
    SpatialWeights model = first.getValue();
    periods.forEach(
        (period, weights) -> {
          if (weights.changes()) {
            throw ByPeriodMessage.NESTED.error(period);
          }
          if (weights.normalization() != model.normalization()) {
            throw ByPeriodMessage.UNEQUAL_SCALING.error(
                first.getKey(),
                Scaling.describe(model.normalization()),
                period,
                Scaling.describe(weights.normalization()));
          }
          if (weights.size() != model.size()
              && (weights.units().origin() != Units.Origin.IDS
                  || model.units().origin() != Units.Origin.IDS)) {
            throw ByPeriodMessage.UNEQUAL_PLACES.error(
                first.getKey(),
                Words.count(model.size(), "unit"),
                period,
                Words.grouped(weights.size()));
          }
        });
  }

  /** The same weights, on an earlier period's network if that is equal. */
  private SpatialWeights shared(SpatialWeights weights) {
    int[] unitAt = Permutations.compose(enrol(weights.units()), weights.network().unitAt());
    int[] rowOf = new int[known.labels().size()];
    Arrays.fill(rowOf, -1);
    IntStream.range(0, unitAt.length).forEach(row -> rowOf[unitAt[row]] = row);
    Block block = new Block(weights, unitAt, rowOf);
    List<Block> alike = distinct.computeIfAbsent(block.hash(), any -> new ArrayList<>());
    for (Block earlier : alike) {
      if (block.isSameAs(earlier)) {
        Units own = weights.units();
        return new SpatialWeights(
            new Units(
                own.source(),
                earlier.weights.units().index(),
                own.idColumn(),
                own.unlisted(),
                own.origin()),
            earlier.weights.network(),
            weights.messages());
      }
    }
    alike.add(block);
    return weights;
  }

  /** Each unit's place among all, to which the new ones are added. */
  private int[] enrol(Units units) {
    Labels all = known.labels();
    int[] places = new int[units.size()];
    long[] keys = Arrays.copyOf(all.keys(), all.size() + places.length);
    int count = all.size();
    for (int unit = 0; unit < places.length; unit++) {
      places[unit] = known.find(units.index().labels(), unit);
      // 01 and 1 are one unit, unless a period has both.
      if (places[unit] < 0 || units.index().find(all, places[unit]) != unit) {
        places[unit] = count;
        keys[count++] = Labels.key(units.id(unit), all.pool());
      }
    }
    if (count > all.size()) {
      known = new LabelIndex(new Labels(Arrays.copyOf(keys, count), all.pool()));
    }
    return places;
  }

  private SpatialWeights united(String source) {
    List<Units> each = periods.values().stream().map(SpatialWeights::units).toList();
    int size = known.labels().size();
    int counted =
        each.stream().mapToInt(units -> units.size() + units.unlisted()).reduce(size, Math::max);
    Units units =
        new Units(
            source,
            known,
            each.stream().flatMap(own -> own.idColumn().stream()).findFirst(),
            each.stream().anyMatch(Units::isOpen) ? Units.OPEN : counted - size,
            each.get(0).origin());
    List<Block> blocks = distinct.values().stream().flatMap(List::stream).toList();
    Csr links =
        Calls.onThreads(
            1,
            workers ->
                Links.collect(
                    size,
                    () -> (unit, out) -> blocks.forEach(block -> block.listNeighbours(unit, out)),
                    workers));
    Network network = WeightsAssembly.assemble(units, links, List.of()).network();
    return new SpatialWeights(
        units,
        network.normalized(blocks.get(0).weights.normalization()),
        messages(),
        Collections.unmodifiableMap(new LinkedHashMap<>(periods)));
  }

  /** One of each kind, since a fault of one period's file is seldom that period's alone. */
  private List<Message> messages() {
    Map<Message.Code, List<Message>> byKind = new LinkedHashMap<>();
    periods.values().stream()
        .flatMap(weights -> weights.messages().stream())
        .forEach(
            message ->
                byKind.computeIfAbsent(message.code(), any -> new ArrayList<>()).add(message));
    return byKind.values().stream()
        .map(
            alike ->
                alike.size() == 1
                    ? alike.get(0)
                    : ByPeriodMessage.ALSO_IN_OTHER_PERIODS.of(
                        alike.get(0), Words.count(alike.size() - 1, "other period")))
        .toList();
  }
}
