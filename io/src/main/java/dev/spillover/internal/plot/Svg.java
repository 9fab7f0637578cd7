package dev.spillover.internal.plot;

import java.util.List;

/** Draws on a canvas of a fixed width. */
public final class Svg {
  static final int WIDTH = 460;

  /** Okabe and Ito's colours, which readers with any common colour blindness tell apart. */
  static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000");

  static final String GREY = "#888";

  /** About the width of one character. */
  static final double LETTER = 6.3;

  private final StringBuilder markup = new StringBuilder();

  public static String escaped(String text) {
    StringBuilder safe = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      char symbol = text.charAt(at);
      if ("&<>\"'".indexOf(symbol) >= 0) {
        safe.append("&#").append((int) symbol).append(';');
      } else {
        safe.append(Character.isISOControl(symbol) && symbol != '\n' ? ' ' : symbol);
      }
    }
    return safe.toString();
  }

  static String shortened(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length - 1) + "…";
  }

  /**
   * An element with these names and values of attributes, and with this title on hover unless it is
   * empty.
   */
  void add(String tag, String hover, Object... attributes) {
    open(tag, attributes);
    if (hover.isEmpty()) {
      markup.append("/>");
    } else {
      markup
          .append(" class=\"unit\"><title>")
          .append(escaped(hover))
          .append("</title></")
          .append(tag)
          .append('>');
    }
  }

  private void open(String tag, Object... attributes) {
    markup.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      markup
          .append(' ')
          .append(attributes[i])
          .append("=\"")
          .append(attributes[i + 1] instanceof Double value ? rounded(value) : attributes[i + 1])
          .append('"');
    }
  }

  /** To a tenth of a pixel. */
  static String rounded(double value) {
    long tenths = Math.round(10 * Math.abs(value));
    return (value < 0 ? "-" : "") + tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10);
  }

  /** Draws inside a group that has these attributes. */
  void group(Runnable content, Object... attributes) {
    open("g", attributes);
    markup.append('>');
    content.run();
    markup.append("</g>");
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    add("line", "", "x1", x1, "y1", y1, "x2", x2, "y2", y2, "stroke", colour);
  }

  /** The anchor is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    open("text", "x", x, "y", y, "text-anchor", anchor, "class", "note");
    markup.append('>').append(escaped(text)).append("</text>");
  }

  String finish(double height) {
    return markup
        .insert(0, "<svg role=\"img\" viewBox=\"0 0 " + WIDTH + " " + rounded(height) + "\">")
        .append("</svg>")
        .toString();
  }
}
