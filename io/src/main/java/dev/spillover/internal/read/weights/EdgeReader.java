package dev.spillover.internal.read.weights;

import dev.spillover.SpilloverException;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.read.Fields;
import dev.spillover.internal.read.Numbers;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Formats with a link to a line: GWT, ArcGIS's text and table, and plain edge lists.
 *
 * @param value the field of the link's value, or -1
 */
record EdgeReader(int from, int to, int value, int width) {
  static final EdgeReader GWT = new EdgeReader(0, 1, 2, 3);

  private static final String SUFFIX = ")[._ ]?(id|node|unit)?";
  private static final Pattern FROM = Pattern.compile("(?i)(from|source|origin|src|focal" + SUFFIX);
  private static final Pattern TO =
      Pattern.compile("(?i)(to|target|dest|destination|dst|neighbou?r" + SUFFIX);
  private static final Pattern NEIGHBOUR = Pattern.compile("(?i)nid");
  private static final Pattern VALUE = Pattern.compile("(?i)weights?|wt|w|value|dist.*");
  private static final Pattern OTHER_HEADING =
      Pattern.compile("(?i)(node|unit|[ijxyuv]|row|col|column|id|var)[._ ]?\\d?");

  /** Reads on from the current record. */
  void readLinks(Fields fields, LinkList links, Optional<PeriodColumn> periods) throws IOException {
    do {
      if (fields.count <= Math.max(from, to)
          || fields.count > width
          || fields.isEmpty(from)
          || fields.isEmpty(to)) {
        throw malformed(fields);
      }
      if (periods.isPresent()) {
        periods.get().add(fields);
      }
      long start = key(fields, from, links.pool);
      long end = key(fields, to, links.pool);
      links.add(start, end, value < 0 ? 1 : weight(fields, start == end), fields.lines.number);
    } while (fields.next());
  }

  private double weight(Fields fields, boolean onDiagonal) {
    // A row of nothing but NA or dashes is no unit.
    if (onDiagonal && !(value < fields.count && fields.text(value).equals(fields.text(from)))) {
      return DiagonalMarks.valueOf(fields, value);
    }
    if (fields.count <= value) {
      throw malformed(fields);
    }
    return fields.weight(value);
  }

  private SpilloverException malformed(Fields fields) {
    return fields.lines.error(
        "expected two ids"
            + (value >= 0 ? " and a value" : "")
            + ", not "
            + Words.quote(fields.lines.text()));
  }

  /** Whether a record is a unit's link to itself, with no value or an infinite one. */
  static boolean isUndefinedSelfLink(List<String> record) {
    return (record.size() == 2 || (record.size() == 3 && DiagonalMarks.isMark(record.get(2))))
        && record.get(0).equals(record.get(1));
  }

  /** MATLAB writes positions as floats, such as 1.0000000e+00. */
  private static long key(Fields fields, int field, TextPool pool) {
    long key = fields.key(field, pool);
    if (key < 0 && fields.text(field).matches("\\d+(\\.0+|\\.\\d*[eE]\\+?\\d+|[eE]\\+\\d+)")) {
      double number = Double.parseDouble(fields.text(field));
      return number == Math.rint(number) && number < 1e15 ? (long) number : key;
    }
    return key;
  }

  private static int find(Pattern name, List<String> header) {
    return IntStream.range(0, header.size())
        .filter(j -> name.matcher(header.get(j)).matches())
        .findFirst()
        .orElse(-1);
  }

  /** Whether a record names the columns of the two ends. */
  static boolean namesEnds(List<String> record) {
    return find(NEIGHBOUR, record) > 0 || (find(FROM, record) >= 0 && find(TO, record) >= 0);
  }

  /** The fields stand on the first record; {@code sample} holds that and the next few. */
  static SpatialWeights read(Fields fields, List<List<String>> sample, LinkList links)
      throws IOException {
    List<String> top = new ArrayList<>(sample.get(0));
    int width = Math.max(top.size(), sample.get(Math.min(1, sample.size() - 1)).size());
    // R leaves the name of its row numbers out, and pandas leaves it empty.
    boolean lacksName = top.size() > 1 && !isUndefinedSelfLink(top);
    top.addAll(0, Collections.nCopies(lacksName ? width - top.size() : 0, ""));
    int nid = find(NEIGHBOUR, top);
    int first = top.get(0).isEmpty() ? 1 : 0;
    boolean dated =
        width > first + 2
            && top.size() == width
            && PeriodColumn.isLikely(top.get(first), links)
            && top.stream().noneMatch(Numbers::isNumber);
    int from = nid > 0 ? nid - 1 : namesEnds(top) ? find(FROM, top) : first + (dated ? 1 : 0);
    int to = nid > 0 || !namesEnds(top) ? from + 1 : find(TO, top);
    int next = Math.max(from, to) + 1;
    int value =
        namesEnds(top) && find(VALUE, top) >= 0 ? find(VALUE, top) : next < width ? next : -1;
    // Under periods, a value where the second id should be means that an end is missing.
    boolean lacksEnd = dated && to < width && top.get(to).matches("(?i)weights?|value");
    if (lacksEnd || to >= width || (!namesEnds(top) && width > next + 1)) {
      throw fields.lines.error(
          "this is no known format of weights; it starts with "
              + Words.quote(String.join(" ", top)));
    }
    boolean header = dated || isHeader(top, sample.subList(1, sample.size()));
    if (header && !fields.next()) {
      throw fields.lines.error("it has a header but no links");
    }
    EdgeReader layout = new EdgeReader(from, to, value, width);
    Optional<PeriodColumn> periods =
        header ? PeriodColumn.find(top, layout, links) : Optional.empty();
    layout.readLinks(fields, links, periods);
    if (header && value >= 0 && value < top.size() && top.get(value).matches("(?i)dist.*")) {
      links.doubtValues();
    }
    Optional<String> idColumn =
        top.size() == 1 || nid > 0 ? Optional.of(top.get(from)) : Optional.empty();
    return periods
        .flatMap(column -> column.split(links, idColumn))
        .orElseGet(() -> links.amongLinkedUnits(Units.OPEN, idColumn));
  }

  /**
   * In doubt it is a link: two false units are refused by the join, where a lost link would be
   * silent.
   */
  private static boolean isHeader(List<String> top, List<List<String>> rest) {
    return top.size() == 1
        || top.get(0).isEmpty()
        || namesEnds(top)
        || (!isUndefinedSelfLink(top)
            && top.stream().skip(2).anyMatch(cell -> !Numbers.isNumber(cell)))
        || top.stream()
            .limit(2)
            .allMatch(
                name ->
                    OTHER_HEADING.matcher(name).matches()
                        && rest.stream().noneMatch(other -> other.contains(name)))
        || (top.stream().noneMatch(Numbers::isNumber)
            && !rest.isEmpty()
            && rest.stream()
                .flatMap(
                    record ->
                        record.stream().limit(isUndefinedSelfLink(record) ? 2 : record.size()))
                .allMatch(Numbers::isNumber));
  }
}
