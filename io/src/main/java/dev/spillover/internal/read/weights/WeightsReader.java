package dev.spillover.internal.read.weights;

import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.Remarks;
import dev.spillover.internal.read.Fields;
import dev.spillover.internal.read.Input;
import dev.spillover.internal.read.Lines;
import dev.spillover.internal.read.Numbers;
import dev.spillover.internal.read.table.CsvReader;
import dev.spillover.internal.read.table.ParquetReader;
import dev.spillover.internal.read.table.TableReader;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.write.Csv;
import dev.spillover.io.LinkValues;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells a weights file's format from its first records, and reads it. */
public final class WeightsReader {
  private static final int SAMPLE_RECORDS = 200;

  /** The types of column that can be no part of a link, and so are passed over. */
  private static final Set<String> NO_LINKS = Set.of("list", "struct", "map", "geometry", "memo");

  private final String name;
  private final byte[] head;
  private final Lines lines;
  private final LinkList links;

  private WeightsReader(String name, InputStream text, LinkList links) throws IOException {
    this.name = name;
    this.links = links;
    head = text.readNBytes(CsvReader.HEAD_BYTES);
    if (new String(head, 0, Math.min(head.length, 6), StandardCharsets.ISO_8859_1)
        .matches("sep=.[\\r\\n]")) {
      // Excel's hint at the delimiter, which the records tell too.
      Arrays.fill(head, 0, 5, Fields.BLANK);
    }
    lines = Lines.after(name, head, text);
  }

  public static SpatialWeights read(Path file, Optional<LinkValues> meaning) {
    return read(file, meaning, Optional.empty());
  }

  /**
   * An edge list that has the period column gives weights by period, as a path with their mark
   * does.
   */
  public static SpatialWeights read(
      Path path, Optional<LinkValues> meaning, Optional<String> periodColumn) {
    return PeriodFiles.isPattern(path)
        ? PeriodFiles.read(path, file -> readFile(file, meaning, Optional.empty()))
        : readFile(path, meaning, periodColumn);
  }

  private static SpatialWeights readFile(
      Path file, Optional<LinkValues> meaning, Optional<String> periodColumn) {
    return Input.read(
        file,
        input -> {
          LinkList links = new LinkList(input.name, meaning, periodColumn);
          if (!input.isText() && MatlabReader.starts(input)) {
            return MatlabReader.read(input, links).withOrigin(Units.Origin.PLACES);
          }
          return SwmReader.starts(input)
              ? SwmReader.read(input, links)
              : new WeightsReader(
                      input.name, input.isText() ? input.text() : asText(input, links), links)
                  .read();
        });
  }

  /** A matrix or a list of links may come in any format of table. */
  private static InputStream asText(Input input, LinkList links) throws IOException {
    ColumnTable table = TableReader.read(input, any -> true);
    links.warnings.addAll(TableReader.warningsOf(table));
    Remarks remarks = table.remarks();
    List<Column> columns =
        table.columnNames().stream()
            .filter(name -> !NO_LINKS.contains(remarks.unreadable().getOrDefault(name, "")))
            .filter(
                name -> !Words.quote(name).equals(remarks.details().get(ParquetReader.RANGE_INDEX)))
            .map(table::column)
            .toList();
    if (columns.isEmpty()) {
      throw input.error("none of its columns can be read");
    }
    StringWriter text = new StringWriter();
    Csv.write(columns, text);
    return new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** The first records, as far as they can be split. */
  private List<List<String>> sample(byte delimiter) throws IOException {
    Fields fields =
        new Fields(new Lines(name, new ByteArrayInputStream(head)), delimiter).withoutEmptyEnds();
    List<List<String>> records = new ArrayList<>();
    try {
      while (records.size() < SAMPLE_RECORDS && fields.next()) {
        records.add(fields.texts());
      }
    } catch (SpilloverException e) {
      // Quotes do not pair up under the wrong delimiter, or where the head ends.
    }
    return records;
  }

  private SpatialWeights read() throws IOException {
    List<String> first =
        new String(head, 0, Math.min(head.length, 1 << 16), StandardCharsets.ISO_8859_1)
            .lines()
            .filter(line -> !line.isBlank())
            .limit(2)
            .map(String::strip)
            .toList();
    if (first.isEmpty()) {
      throw new SpilloverException(name + " is empty");
    }
    if (first.get(0).regionMatches(true, 0, "%%MatrixMarket", 0, 14)) {
      return MatrixMarketReader.read(lines, links);
    }
    if (first.get(0).startsWith("# Created by Octave")) {
      throw new SpilloverException(
          name + " is in Octave's text format; save it with save('-v7', 'W.mat', 'W')");
    }
    List<List<String>> words = sample(Fields.BLANK);
    if (countsUnits(first.get(0), words)) {
      return readCounted(
          words.subList(Math.min(1, words.size()), words.size()), first.get(0).matches("\\d+"));
    }
    byte delimiter = delimiter(words);
    List<List<String>> sample = delimiter == Fields.BLANK ? words : sample(delimiter);
    // A title may stand above a header that is known by its names.
    int title =
        IntStream.range(0, Math.min(10, sample.size()))
            .filter(row -> EdgeReader.namesEnds(sample.get(row)))
            .findFirst()
            .orElse(0);
    Fields fields = new Fields(lines, delimiter).withoutEmptyEnds();
    for (int row = 0; row <= title; row++) {
      if (!fields.next() || sample.isEmpty()) {
        throw lines.error("this is no known format of weights");
      }
    }
    List<List<String>> rest = sample.subList(title, sample.size());
    return !EdgeReader.namesEnds(rest.get(0)) && isMatrix(rest)
        ? DenseReader.read(fields, links)
        : EdgeReader.read(fields, rest, links);
  }

  /** Whether the first line is a header that counts the units, and not a link or a matrix's row. */
  private boolean countsUnits(String first, List<List<String>> words) {
    List<String> top = words.isEmpty() ? List.of() : words.get(0);
    if (top.size() > 1 && top.get(0).equals(top.get(1)) && EdgeReader.isUndefinedSelfLink(top)) {
      return false;
    }
    boolean onlyCount = first.matches("\\d+");
    boolean namesLayer = first.matches("[01]\\s+\\d+\\s.*[\\p{L}&&[^eE]].*");
    boolean standsOut =
        first.matches("[01]\\s+\\d+(\\s.*)?")
            && words.stream().anyMatch(record -> record.size() != words.get(0).size());
    return onlyCount || namesLayer || (standsOut && (words.get(0).size() == 2 || hasCountedName()));
  }

  private boolean hasCountedName() {
    return name.matches("(?is).*\\.(gal|[gk]wt)(\\.gz)?");
  }

  /**
   * The first that splits the first record, and the next one too. A comma may be a decimal mark.
   */
  private byte delimiter(List<List<String>> words) throws IOException {
    for (byte delimiter : new byte[] {'\t', ';', '|', ','}) {
      List<List<String>> records = sample(delimiter);
      boolean decimal =
          delimiter == ','
              && words.size() > 1
              && words.stream()
                  .limit(2)
                  .allMatch(
                      record ->
                          record.size() > 2
                              && record.stream()
                                  .allMatch(
                                      word ->
                                          DiagonalMarks.isNumberOrMark(word)
                                              && !word.endsWith(",")));
      if (records.stream().limit(10).anyMatch(EdgeReader::namesEnds)
          || (!records.isEmpty()
              && records.stream().limit(2).allMatch(record -> record.size() > 1)
              && !decimal)) {
        return delimiter;
      }
    }
    return Fields.BLANK;
  }

  /**
   * A list of links has at most four fields. A matrix as narrow is square, and ends on its
   * diagonal.
   */
  private static boolean isMatrix(List<List<String>> sample) {
    List<String> last = sample.get(sample.size() - 1);
    int width = sample.get(Math.min(1, sample.size() - 1)).size();
    if (Math.max(width, sample.get(0).size()) > 4) {
      return true;
    }
    boolean labelled = sample.get(0).get(0).isEmpty() && sample.get(0).contains(last.get(0));
    return sample.size() > 1
        && Math.abs(sample.size() - width) <= 1
        && (labelled
            || Numbers.parseEither(last.get(last.size() - 1)) == 0
            || endsOnMarks(sample, width));
  }

  /** Whether the last two cells of the diagonal are infinite or missing. */
  private static boolean endsOnMarks(List<List<String>> sample, int width) {
    return width > 1
        && IntStream.of(1, 2)
            .allMatch(
                back -> {
                  List<String> row = sample.get(sample.size() - back);
                  return row.size() <= width - back || DiagonalMarks.isMark(row.get(width - back));
                });
  }

  /** The formats whose first line counts the units. Stata's has nothing else on it. */
  private SpatialWeights readCounted(List<List<String>> body, boolean bare) throws IOException {
    WeightsHeader header = WeightsHeader.read(lines);
    Fields fields = new Fields(lines, Fields.BLANK);
    if (!fields.next()) {
      throw new SpilloverException(name + " has a header but no links");
    }
    if (bare && fields.count == header.units() + 1L && fields.count > 3) {
      return DenseReader.read(fields, links);
    }
    if (bare && !hasCountedName() && listsNeighbours(body, header.units())) {
      return readLists(fields, header.units());
    }
    if (fields.count != 3) {
      return GalReader.read(fields, header);
    }
    EdgeReader.GWT.readLinks(fields, links, Optional.empty());
    links.doubtValues();
    return links.amongLinkedUnits(header.units(), header.idColumn());
  }

  /** Whether each line is another unit, followed by its neighbours. */
  private static boolean listsNeighbours(List<List<String>> body, int units) {
    Set<String> starts = body.stream().map(record -> record.get(0)).collect(Collectors.toSet());
    if (starts.size() < body.size()) {
      return false;
    }
    boolean triples = body.stream().allMatch(record -> record.size() == 3);
    if (body.size() < units) {
      return !triples && body.size() >= SAMPLE_RECORDS / 2;
    }
    return body.stream().allMatch(starts::containsAll)
        && (!triples || body.stream().map(record -> record.get(2)).distinct().count() > 1);
  }

  private SpatialWeights readLists(Fields fields, int units) throws IOException {
    do {
      links.units.add(fields, 0);
      for (int field = 1; field < fields.count; field++) {
        links.add(
            links.units.keys[links.units.size - 1], fields.key(field, links.pool), 1, lines.number);
      }
    } while (fields.next());
    if (links.units.size != units) {
      throw new SpilloverException(
          name
              + " lists "
              + Words.count(links.units.size, "unit")
              + ", but its header counts "
              + units);
    }
    return links.amongListedUnits(Optional.empty());
  }
}
