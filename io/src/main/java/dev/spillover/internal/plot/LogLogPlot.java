package dev.spillover.internal.plot;

import dev.spillover.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Curves on two logarithmic axes, as an SVG file of its own. */
public final class LogLogPlot {
  /** Points with positive coordinates. */
  public record Curve(String name, double[] xs, double[] ys) {}

  private LogLogPlot() {}

  public static String document(String xLabel, String yLabel, List<Curve> curves) {
    Chart chart =
        new Chart(
            xLabel,
            curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.xs))
                .map(Math::log10)
                .toArray(),
            LogLogPlot::decades,
            yLabel,
            curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.ys))
                .map(Math::log10)
                .toArray(),
            LogLogPlot::decades);
    for (int series = 0; series < curves.size(); series++) {
      Curve curve = curves.get(series);
      chart.curve(
          Arrays.stream(curve.xs).map(Math::log10).toArray(),
          Arrays.stream(curve.ys).map(Math::log10).toArray(),
          series);
    }
    return chart
        .finish(curves.stream().map(Curve::name).toList())
        .replaceFirst(
            "<svg",
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\""
                + Svg.WIDTH
                + "\" style=\"background:#fff;font:11px sans-serif\"");
  }

  private static Map<Double, String> decades(Scale scale) {
    Map<Double, String> ticks = new TreeMap<>();
    for (int power = (int) Math.ceil(scale.low()); power <= scale.high(); power++) {
      ticks.put(
          (double) power,
          power < 0
              ? Words.number(Math.pow(10, power))
              : Words.grouped((long) Math.pow(10, power)));
    }
    return ticks;
  }
}
