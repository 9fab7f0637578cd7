package dev.spillover.internal.plot;

import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Points on a chart, each with its label on hover, and the farthest named. */
record Scatter(Chart chart, double[] x, double[] y, IntFunction<String> label) {
  private static final int BIN_SIDE = 6;
  private static final int MOST_NAMED = 5;

  /** In standard deviations. */
  private static final double OUTLYING = 2;

  static Scatter of(
      String xLabel, double[] x, String yLabel, double[] y, IntFunction<String> label) {
    return new Scatter(new Chart(xLabel, x, yLabel, y), x, y, label);
  }

  /** Returns what the caption must say of how they are drawn. */
  String draw() {
    if (x.length <= Bins.MOST_UNITS) {
      chart.svg.group(
          () ->
              IntStream.range(0, x.length)
                  .forEach(
                      i ->
                          chart.svg.add(
                              "circle",
                              label.apply(i)
                                  + ": "
                                  + Words.number(x[i], 4)
                                  + ", "
                                  + Words.number(y[i], 4),
                              "cx",
                              chart.x.at(x[i]),
                              "cy",
                              chart.y.at(y[i]),
                              "r",
                              x.length > 2000 ? 1.5 : 3)),
          "fill",
          Svg.COLOURS.get(0),
          "fill-opacity",
          x.length > 2000 ? "0.25" : "0.6");
      return "";
    }
    List<Bins.Bin> bins =
        Bins.of(x.length, BIN_SIDE, i -> chart.x.at(x[i]), i -> chart.y.at(y[i]), i -> 0);
    double most = bins.stream().mapToInt(Bins.Bin::count).max().orElseThrow();
    chart.svg.group(
        () ->
            bins.forEach(
                bin ->
                    bin.draw(
                        chart.svg,
                        Words.count(bin.count(), "point")
                            + " around "
                            + Words.number(chart.x.valueAt(bin.left() + BIN_SIDE / 2.0), 3)
                            + ", "
                            + Words.number(chart.y.valueAt(bin.top() + BIN_SIDE / 2.0), 3),
                        "fill-opacity",
                        Words.number(0.15 + 0.85 * Math.sqrt(bin.count() / most), 2))),
        "fill",
        Svg.COLOURS.get(0),
        "shape-rendering",
        "crispEdges");
    return " Points are binned, and darker bins hold more.";
  }

  /**
   * Names the points that are farthest, in standard deviations, as far as their names do not
   * overlap.
   */
  void nameOutliers(IntToDoubleFunction distance) {
    List<double[]> taken = new ArrayList<>();
    IntStream.range(0, x.length)
        .filter(i -> distance.applyAsDouble(i) > OUTLYING)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -distance.applyAsDouble(i)))
        .limit(MOST_NAMED)
        .forEach(
            i -> {
              String name = Svg.shortened(label.apply(i), 18);
              double width = Svg.LETTER * name.length();
              double left =
                  chart.x.at(x[i]) + (chart.x.at(x[i]) + 5 + width > Svg.WIDTH ? -5 - width : 5);
              double base = chart.y.at(y[i]) + 4;
              if (taken.stream()
                  .noneMatch(
                      box ->
                          Math.abs(box[2] - base) < 12
                              && left < box[1] + 6
                              && left + width > box[0] - 6)) {
                taken.add(new double[] {left, left + width, base});
                chart.svg.text(left, base, "start", name);
              }
            });
  }
}
