package dev.spillover.internal.read.weights;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.read.Fields;
import dev.spillover.internal.text.ByPeriodMessage;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Links;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.weights.WeightsByPeriod;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The column of an edge list that holds the periods, or may do so. One that nobody named is
 * watched, since all periods' links together would make a W that looks sound.
 */
final class PeriodColumn {
  private static final Pattern USUAL_NAME =
      Pattern.compile("(?i)year|yr|period|time|date|quarter|month|week|day|wave");

  private final int field;
  private final String name;
  private final boolean named;
  private final boolean leading;
  private final TextPool pool = new TextPool();
  private final IdList periods;

  private PeriodColumn(int field, String name, boolean leading, LinkList links) {
    this.leading = leading;
    this.field = field;
    this.name = name;
    named = links.isPeriodColumn(name);
    periods = new IdList(links.source, pool);
  }

  static boolean isLikely(String name, LinkList links) {
    return links.isPeriodColumn(name) || USUAL_NAME.matcher(name).matches();
  }

  /**
   * Among the columns that are no part of a link: the one that was named, or a likely one, or the
   * first.
   */
  static Optional<PeriodColumn> find(List<String> header, EdgeReader layout, LinkList links) {
    return IntStream.range(0, header.size())
        .filter(
            j ->
                j != layout.from()
                    && j != layout.to()
                    && j != layout.value()
                    && !header.get(j).isEmpty())
        .boxed()
        .min(
            Comparator.comparing((Integer j) -> !links.isPeriodColumn(header.get(j)))
                .thenComparing(j -> !isLikely(header.get(j), links)))
        .filter(j -> j < layout.from() || isLikely(header.get(j), links))
        .map(j -> new PeriodColumn(j, header.get(j), j < layout.from(), links));
  }

  /** Takes the period of the current record. */
  void add(Fields fields) {
    periods.add(
        field >= fields.count ? Labels.key("", pool) : fields.key(field, pool),
        fields.lines.number);
  }

  /** Empty if the links prove to be those of one matrix. */
  Optional<SpatialWeights> split(LinkList links, Optional<String> idColumn) {
    int[] periodOf = new int[periods.size];
    int[] firsts = new Labels(Arrays.copyOf(periods.keys, periods.size), pool).distinct(periodOf);
    int again = linkInAnotherPeriod(links, periodOf, firsts.length);
    // A later column may only say when each link was made, or how long it takes.
    if (again < 0 && !(leading && (named || (firsts.length > 1 && isLikely(name, links))))) {
      return Optional.empty();
    }
    if (!named && again < 0) {
      links.warnings.add(ByPeriodMessage.MAY_BE_PERIODS.of(links.source, Words.quote(name)));
      return Optional.empty();
    }
    if (!named) {
      throw periods.error(
          periods.lines[again],
          ByPeriodMessage.PERIODS_NOT_NAMED.of(
              Words.quote(name), periods.text(firsts[0]), periods.text(firsts[1])));
    }
    Csr members = Links.membersOf(periodOf, firsts.length);
    Map<String, SpatialWeights> weights = new HashMap<>();
    for (int t = 0; t < firsts.length; t++) {
      String period = periods.text(firsts[t]);
      if (period.isEmpty()) {
        throw periods.error(
            periods.lines[firsts[t]], ByPeriodMessage.EMPTY_PERIOD.of(Words.quote(name)));
      }
      int[] own = Arrays.copyOfRange(members.columns(), members.start(t), members.end(t));
      weights.put(
          period,
          links
              .part(links.source + " (" + name + " " + period + ")", own)
              .amongLinkedUnits(Units.OPEN, idColumn));
    }
    SpatialWeights all = WeightsByPeriod.of(links.source, weights);
    List<Message> said = Stream.concat(links.warnings.stream(), all.messages().stream()).toList();
    return Optional.of(new SpatialWeights(all.units(), all.network(), said, all.byPeriod()));
  }

  /** The first link that comes again under another value of the column, or -1. */
  private int linkInAnotherPeriod(LinkList links, int[] periodOf, int values) {
    // A column that numbers the links has about as many values as they.
    if (values == 1 || (values > periodOf.length / 2 && !named)) {
      return -1;
    }
    int[] earliest = links.earliestWithSameEnds();
    return IntStream.range(0, earliest.length)
        .filter(link -> periodOf[link] != periodOf[earliest[link]])
        .findFirst()
        .orElse(-1);
  }
}
