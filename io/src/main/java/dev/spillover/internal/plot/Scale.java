package dev.spillover.internal.plot;

import dev.spillover.internal.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** Takes values to pixels, and chooses round ones to mark. */
record Scale(double low, double high, double from, double to) {
  /** With a margin around the finite values. */
  static Scale covering(DoubleStream values, double from, double to) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 0 : range.getMax();
    double margin =
        high - low > 1e-12 * Math.abs(high)
            ? (high - low) / 20
            : high == 0 ? 1 : Math.abs(high) / 5;
    return new Scale(low - margin, high + margin, from, to);
  }

  double at(double value) {
    return from + (value - low) / (high - low) * (to - from);
  }

  double valueAt(double pixel) {
    return low + (pixel - from) / (to - from) * (high - low);
  }

  boolean holds(double value) {
    return value > low && value < high;
  }

  Map<Double, String> ticks() {
    double power = Math.pow(10, Math.floor(Math.log10((high - low) / 6)));
    double step =
        DoubleStream.of(1, 2, 5)
            .map(factor -> factor * power)
            .filter(size -> (high - low) / size <= 6.5)
            .findFirst()
            .orElse(10 * power);
    int digits = 2 + (int) Math.log10(Math.max(Math.abs(low), Math.abs(high)) / step);
    Map<Double, String> ticks = new TreeMap<>();
    for (long i = (long) Math.ceil(low / step); i * step <= high; i++) {
      boolean plain = step >= 1e-4 && step < 1e7;
      ticks.put(
          i * step,
          plain || i == 0
              ? Words.number(i * step, digits)
              : new BigDecimal(i * step, new MathContext(digits)).stripTrailingZeros().toString());
    }
    return ticks;
  }
}
