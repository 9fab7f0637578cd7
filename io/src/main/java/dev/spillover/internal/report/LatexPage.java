package dev.spillover.internal.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** LaTeX to put inside a document. It needs no package. */
public final class LatexPage extends Page {
  private static String escaped(String text) {
    StringBuilder safe = new StringBuilder();
    printable(text)
        .chars()
        .forEach(
            symbol ->
                safe.append(
                    switch (symbol) {
                      case '#', '$', '%', '&', '_', '{', '}' -> "\\" + (char) symbol;
                      case '\\' -> "\\textbackslash{}";
                      case '~' -> "\\textasciitilde{}";
                      case '^' -> "\\textasciicircum{}";
                      case '<' -> "\\textless{}";
                      case '>' -> "\\textgreater{}";
                      case '|' -> "\\textbar{}";
                      // After the \\ that ends a row, these two would be read as its options.
                      case '[', '*', '`' -> "{" + (char) symbol + "}";
                      default -> String.valueOf((char) symbol);
                    }));
    return safe.toString().replaceAll("-(?=-)", "-{}");
  }

  @Override
  void title(String text) {
    add("\\subsection*{" + escaped(text) + "}\n");
  }

  @Override
  void heading(String text) {
    add("\\subsubsection*{" + escaped(text) + "}\n");
  }

  @Override
  void paragraph(String text) {
    add("\\noindent " + escaped(text) + "\n");
  }

  @Override
  void code(String text) {
    add("\\noindent\\texttt{" + escaped(text.replace("\\\n", "")) + "}\n");
  }

  @Override
  void warnings(List<String> warnings) {
    warnings.forEach(warning -> add("\\noindent\\textbf{Warning:} " + escaped(warning) + "\n"));
  }

  @Override
  void labelled(Map<String, String> texts) {
    add(
        texts.entrySet().stream()
            .map(each -> "\\textbf{" + escaped(each.getKey()) + ":} " + escaped(each.getValue()))
            .collect(Collectors.joining("\\\\\n", "\\noindent ", "\n")));
  }

  @Override
  String render(Grid grid) {
    String columns =
        IntStream.range(0, grid.headings().size())
            .mapToObj(column -> grid.holdsNumbers(column) ? "r" : column == 0 ? "l" : "@{\\,}l")
            .collect(Collectors.joining());
    return "\\begin{center}\n\\begin{tabular}{"
        + columns
        + "}\n\\hline\n"
        + row(grid.headings())
        + "\\hline\n"
        + grid.rows().stream().map(LatexPage::row).collect(Collectors.joining())
        + "\\hline\n\\end{tabular}\n\\end{center}\n";
  }

  private static String row(List<String> cells) {
    return escaped(cells.get(0))
        + cells.stream()
            .skip(1)
            .map(
                cell ->
                    " & "
                        + (cell.matches("\\*+")
                            ? "$^{" + cell + "}$"
                            : escaped(cell).replaceFirst("^-(?=\\d)", "\\$-\\$")))
            .collect(Collectors.joining())
        + " \\\\\n";
  }
}
