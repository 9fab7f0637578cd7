package dev.spillover.internal.report;

import dev.spillover.internal.plot.Figure;
import dev.spillover.internal.plot.Svg;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One file that opens offline: its style, script and plots are inline. */
public final class HtmlPage extends Page {
  private String firstTitle = "";

  private static String element(String tag, String text) {
    return "<" + tag + ">" + Svg.escaped(text) + "</" + tag + ">";
  }

  @Override
  void title(String text) {
    firstTitle = firstTitle.isEmpty() ? text : firstTitle;
    add(element("h1", text));
  }

  @Override
  void heading(String text) {
    add(element("h2", text));
  }

  @Override
  void paragraph(String text) {
    add(element("p", text));
  }

  @Override
  void code(String text) {
    add(element("pre", text));
  }

  @Override
  void front(String title, Map<String, String> details, List<String> warnings) {
    super.front(title, Map.of(), warnings);
    labelled(details);
  }

  @Override
  void warnings(List<String> warnings) {
    warnings.forEach(
        warning -> add("<p class=\"warning\"><b>Warning:</b> " + Svg.escaped(warning) + "</p>"));
  }

  @Override
  void model(Supplier<List<String>> symbolsAndWords) {
    List<String> texts = symbolsAndWords.get();
    add("<p class=\"model\">" + Svg.escaped(texts.get(0)) + "</p>" + element("p", texts.get(1)));
  }

  @Override
  void labelled(Map<String, String> texts) {
    add(
        texts.entrySet().stream()
            .map(each -> element("dt", each.getKey()) + element("dd", each.getValue()))
            .collect(Collectors.joining("\n", "<dl>", "</dl>")));
  }

  @Override
  String render(Grid given) {
    Grid grid = given.alignedOnPoints("\u2007");
    BiFunction<String, List<String>, String> row =
        (tag, cells) ->
            IntStream.range(0, cells.size())
                .mapToObj(
                    column ->
                        "<"
                            + tag
                            + (grid.holdsNumbers(column)
                                ? ">"
                                : column == 0 ? " class=\"label\">" : " class=\"mark\">")
                            + Svg.escaped(cells.get(column))
                            + "</"
                            + tag
                            + ">")
                .collect(Collectors.joining("", "<tr>", "</tr>\n"));
    return "<table><thead>"
        + row.apply("th", grid.headings())
        + "</thead><tbody>\n"
        + grid.rows().stream().map(cells -> row.apply("td", cells)).collect(Collectors.joining())
        + "</tbody></table>";
  }

  @Override
  void figures(Supplier<List<Figure>> figures) {
    add("<div class=\"figures\">");
    for (Figure figure : figures.get()) {
      add("<figure data-kind=\"" + figure.kind() + "\">" + element("h3", figure.title()));
      add(figure.svg());
      add(element("figcaption", figure.caption()) + "</figure>");
    }
    add("</div>");
  }

  @Override
  public List<String> blocksOf(Consumer<Page> content) {
    List<String> blocks = super.blocksOf(content);
    blocks.add(
        0,
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            + element("title", firstTitle)
            + "\n<style>\n"
            + resource("report.css")
            + "</style></head><body>");
    blocks.add(
        "<div id=\"tip\" hidden></div><script>\n"
            + resource("report.js")
            + "</script></body></html>");
    return blocks;
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(HtmlPage.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
