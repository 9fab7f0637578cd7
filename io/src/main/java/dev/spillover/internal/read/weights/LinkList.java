package dev.spillover.internal.read.weights;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.data.LabelIndex;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.weights.WeightsAssembly;
import dev.spillover.io.LinkValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Links as any format lists them. It gives their values a meaning, and their ids their units. */
final class LinkList {
  final TextPool pool;

  /** The units in order, in a format that lists them apart from the links. */
  final IdList units;

  /** What the reader has to say. */
  final List<Message> warnings = new ArrayList<>();

  Units.Origin origin = Units.Origin.IDS;

  final String source;
  private final Optional<String> periodColumn;
  private final Optional<LinkValues> meaning;
  private final IdList from;
  private final IdList to;
  private double[] values = new double[64];

  LinkList(String source, Optional<LinkValues> meaning, Optional<String> periodColumn) {
    this(source, meaning, periodColumn, new TextPool());
  }

  private LinkList(
      String source, Optional<LinkValues> meaning, Optional<String> periodColumn, TextPool pool) {
    this.periodColumn = periodColumn;
    this.pool = pool;
    this.source = source;
    this.meaning = meaning;
    units = new IdList(source, pool);
    from = new IdList(source, pool);
    to = new IdList(source, pool);
  }

  int size() {
    return from.size;
  }

  boolean isPeriodColumn(String name) {
    return periodColumn.filter(name::equalsIgnoreCase).isPresent();
  }

  /** Only these links, under another name. */
  LinkList part(String name, int[] links) {
    LinkList part = new LinkList(name, Optional.empty(), Optional.empty(), pool);
    for (int link : links) {
      part.add(from.keys[link], to.keys[link], values[link], from.lines[link]);
    }
    return part;
  }

  /** For each link, the first one between the same units. */
  int[] earliestWithSameEnds() {
    int[] unitOfEnd = new int[2 * size()];
    long count = ends().distinct(unitOfEnd).length;
    long[] pairs =
        IntStream.range(0, size())
            .mapToLong(link -> count * unitOfEnd[link] + unitOfEnd[size() + link])
            .toArray();
    return Arrays.stream(pairs).mapToInt(new LabelIndex(new Labels(pairs, pool))::find).toArray();
  }

  /** Where all links start, and then where they end. */
  private Labels ends() {
    long[] ends = Arrays.copyOf(from.keys, 2 * size());
    System.arraycopy(to.keys, 0, ends, size(), size());
    return new Labels(ends, pool);
  }

  /** The line is 0 in a file that has none. */
  void add(long fromKey, long toKey, double value, int line) {
    if (!WeightsAssembly.isUsable(value)
        && !(fromKey == toKey && WeightsAssembly.isUndefined(value))) {
      String link = "from " + Labels.text(fromKey, pool) + " to " + Labels.text(toKey, pool);
      throw from.error(
          line,
          "a link's value must be from 0 to "
              + Limits.MAGNITUDE
              + ", not "
              + value
              + (line > 0 ? "" : ", as it is " + link));
    }
    if (value == 0 && fromKey != toKey && meaning.equals(Optional.of(LinkValues.INVERSE))) {
      throw from.error(line, InputFault.ZERO_DISTANCE.of());
    }
    int link = from.size;
    from.add(fromKey, line);
    to.add(toKey, line);
    values = link < values.length ? values : Arrays.copyOf(values, from.keys.length);
    values[link] =
        switch (fromKey == toKey ? LinkValues.WEIGHT : meaning.orElse(LinkValues.WEIGHT)) {
          case WEIGHT -> value;
          case BINARY -> 1;
          case INVERSE -> 1 / value;
        };
  }

  /** For a format that lists its units. */
  SpatialWeights amongListedUnits(Optional<String> idColumn) {
    LabelIndex index = units.distinct();
    return WeightsAssembly.assemble(
        new Units(source, index, idColumn, 0, origin),
        Csr.ofEntries(units.size, from.placesIn(index), to.placesIn(index), values, size()),
        warnings);
  }

  /** For one that names them only in links. It counts so many, or {@link Units#OPEN}. */
  SpatialWeights amongLinkedUnits(int count, Optional<String> idColumn) {
    int links = size();
    Labels all = ends();
    int[] unitOfEnd = new int[all.size()];
    int[] firstEnds = all.distinct(unitOfEnd);
    if (count != Units.OPEN && firstEnds.length > count) {
      throw from.error(
          from.lines[firstEnds[count] % links],
          Words.quote(all.text(firstEnds[count]))
              + " is one id more than the "
              + Words.count(count, "unit")
              + " that the header counts");
    }
    return WeightsAssembly.assemble(
        new Units(
            source,
            new LabelIndex(all.select(firstEnds)),
            idColumn,
            count == Units.OPEN ? count : count - firstEnds.length,
            origin),
        Csr.ofEntries(
            firstEnds.length,
            unitOfEnd,
            Arrays.copyOfRange(unitOfEnd, links, 2 * links),
            values,
            links),
        warnings);
  }

  /** For formats whose values are as often distances as weights. */
  void doubtValues() {
    boolean vary =
        IntStream.range(0, size())
                .filter(link -> from.keys[link] != to.keys[link])
                .mapToDouble(link -> values[link])
                .distinct()
                .limit(2)
                .count()
            > 1;
    if (meaning.isEmpty() && vary) {
      warnings.add(Warning.VALUES_MAY_BE_DISTANCES.of(source));
    }
  }
}
