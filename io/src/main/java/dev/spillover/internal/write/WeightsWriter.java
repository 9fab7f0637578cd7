package dev.spillover.internal.write;

import dev.spillover.SpilloverException;
import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import dev.spillover.internal.weights.WeightsWarning;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes weights in the format that the file's name asks for. */
public final class WeightsWriter {
  /** Comments by which a Matrix Market file keeps its ids. */
  public static final String ID_COMMENT = "% unit ";

  public static final String COLUMN_COMMENT = "% id column ";

  /** The comment that comes before a list of ids. */
  public static final String LISTED_ORDER =
      "% Rows and columns are in the order of the units below, and are not sorted by id.";

  private final Units units;
  private final Csr links;
  private final Writer out;

  private WeightsWriter(SpatialWeights weights, Writer out) {
    units = weights.units();
    links = weights.network().byUnit();
    this.out = out;
  }

  /** The name's extension, which is refused unless it is that of a format. */
  public static String formatOf(Path file) {
    Matcher name = Pattern.compile("(?is).*\\.(gal|gwt|mtx|csv)(\\.gz)?").matcher(file.toString());
    if (!name.matches()) {
      throw new SpilloverException(
          "cannot tell a format from the name "
              + file
              + "; end it with .gal, .gwt, .mtx (Matrix Market) or .csv (an edge list)");
    }
    return name.group(1).toLowerCase(Locale.ROOT);
  }

  /** Refuses weights that the format would not give back. */
  public static void check(SpatialWeights weights, Path file) {
    weights.requireOneMatrix("writing a file");
    String format = formatOf(file);
    if (format.equals("gal")
        && Arrays.stream(weights.network().operator().matrix().values())
            .anyMatch(value -> value != 1)) {
      throw InputFault.VALUES_LOST_IN_GAL.error(file.toString());
    }
    if (weights.units().unlisted() > 0 && !weights.units().isOpen() && !format.equals("gwt")) {
      throw InputFault.UNNAMED_ISLANDS.error(
          weights.units().source(),
          Words.count(weights.units().unlisted(), "island"),
          file.toString());
    }
    if (weights.ids().stream().anyMatch(id -> id.indexOf('\n') >= 0 || id.indexOf('\r') >= 0)) {
      throw InputFault.LINE_BREAK_IN_ID.error(weights.units().source());
    }
  }

  /** What other programs will not be able to read of this file. */
  public static List<Message> warnings(SpatialWeights weights, Path file) {
    weights.requireOneMatrix("writing a file");
    if (!formatOf(file).matches("gal|gwt")) {
      return List.of();
    }
    return Stream.concat(weights.ids().stream(), weights.units().idColumn().stream())
        .filter(name -> name.indexOf(' ') >= 0 || name.indexOf('\t') >= 0)
        .limit(1)
        .map(name -> WeightsWarning.BLANKS_IN_IDS.of(file.toString(), Words.quote(name)))
        .toList();
  }

  public static void write(SpatialWeights weights, Path file) {
    check(weights, file);
    OutputFile.write(
        file,
        out -> {
          WeightsWriter writer = new WeightsWriter(weights, out);
          switch (formatOf(file)) {
            case "gal" -> writer.gal();
            case "gwt" -> writer.gwt();
            case "mtx" -> writer.matrixMarket();
            default -> writer.edges();
          }
        });
  }

  private static String word(String text) {
    return text.indexOf(' ') >= 0 || text.indexOf('\t') >= 0 || text.indexOf('"') >= 0
        ? Csv.quoted(text)
        : text;
  }

  private void header() throws IOException {
    out.write(
        "0 "
            + (links.size() + (units.isOpen() ? 0 : units.unlisted()))
            + " spillover "
            + word(units.idColumn().orElse("unknown"))
            + "\n");
  }

  private void gal() throws IOException {
    header();
    for (int unit = 0; unit < links.size(); unit++) {
      out.write(word(units.id(unit)) + " " + (links.end(unit) - links.start(unit)) + "\n");
      for (int link = links.start(unit); link < links.end(unit); link++) {
        out.write((link > links.start(unit) ? " " : "") + word(units.id(links.columns()[link])));
      }
      out.write('\n');
    }
  }

  private void triples(IntFunction<String> id, char delimiter) throws IOException {
    for (int unit = 0; unit < links.size(); unit++) {
      String from = id.apply(unit) + delimiter;
      for (int link = links.start(unit); link < links.end(unit); link++) {
        out.write(
            from
                + id.apply(links.columns()[link])
                + delimiter
                + Csv.number(links.values()[link])
                + "\n");
      }
    }
  }

  private void gwt() throws IOException {
    header();
    triples(unit -> word(units.id(unit)), ' ');
  }

  /** An island is named by a link to itself of weight 0. */
  private void edges() throws IOException {
    out.write("from,to,weight\n");
    triples(unit -> Csv.text(units.id(unit)), ',');
    for (int unit = 0; unit < links.size(); unit++) {
      if (links.start(unit) == links.end(unit)) {
        out.write(Csv.line(List.of(units.id(unit), units.id(unit), 0)));
      }
    }
  }

  /** Programs that read no comments match by position, so their users need to be told. */
  private static String orderByIds(long[] keys) {
    boolean sorted = IntStream.range(0, keys.length).allMatch(unit -> keys[unit] == unit + 1);
    return "% Rows and columns follow the ids: number i is the unit whose id is i. This is "
        + (sorted ? "also" : "not")
        + " the order of the table or file that the weights came from.";
  }

  private void matrixMarket() throws IOException {
    long[] keys = units.index().labels().keys();
    boolean positions = Arrays.stream(keys).allMatch(key -> key >= 1 && key <= keys.length);
    out.write("%%MatrixMarket matrix coordinate real general\n");
    out.write(units.idColumn().map(column -> COLUMN_COMMENT + column + "\n").orElse(""));
    out.write((positions ? orderByIds(keys) : LISTED_ORDER) + "\n");
    for (int unit = 0; !positions && unit < keys.length; unit++) {
      out.write(ID_COMMENT + units.id(unit) + "\n");
    }
    out.write(keys.length + " " + keys.length + " " + links.links() + "\n");
    triples(unit -> Long.toString(positions ? keys[unit] : unit + 1), ' ');
  }
}
