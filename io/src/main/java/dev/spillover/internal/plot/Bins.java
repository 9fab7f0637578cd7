package dev.spillover.internal.plot;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Points gathered into square cells of a plot, where there are too many to draw one by one. */
final class Bins {
  /** Above this many units, plots and maps are binned. */
  static final int MOST_UNITS = 25_000;

  /** A cell's corner in pixels, its points, and the mean of their values. */
  record Bin(double left, double top, double side, int count, double mean) {
    void draw(Svg svg, String hover, String attribute, String value) {
      svg.add("rect", hover, "x", left, "y", top, "width", side, "height", side, attribute, value);
    }
  }

  private Bins() {}

  /**
   * The functions give each point's place in pixels, from 0 up to the plot's width, and its value.
   */
  static List<Bin> of(
      int points,
      double side,
      IntToDoubleFunction x,
      IntToDoubleFunction y,
      IntToDoubleFunction value) {
    int across = (int) (Svg.WIDTH / side) + 1;
    int[] counts = new int[across * across];
    double[] sums = new double[counts.length];
    for (int point = 0; point < points; point++) {
      int cell =
          ((int) (y.applyAsDouble(point) / side)) * across + (int) (x.applyAsDouble(point) / side);
      counts[cell]++;
      sums[cell] += value.applyAsDouble(point);
    }
    return IntStream.range(0, counts.length)
        .filter(cell -> counts[cell] > 0)
        .mapToObj(
            cell ->
                new Bin(
                    cell % across * side,
                    Math.floorDiv(cell, across) * side,
                    side,
                    counts[cell],
                    sums[cell] / counts[cell]))
        .toList();
  }
}
