package dev.spillover.internal.design;

/** A column's number in each row: an array, or one level of a {@link Coding}. */
public record RowValues(Coding coding, int level) {
  static RowValues of(double[] numbers) {
    return new RowValues(Coding.of(numbers), 0);
  }

  /** Whether it is one of so many that they are kept as their coding. */
  public boolean isCoded() {
    return coding.levels() >= Coding.MANY_LEVELS;
  }

  double at(int row) {
    return coding.at(level, row);
  }

  /** Made on each call, unless it is a plain column. The caller must not change it. */
  public double[] toArray() {
    return coding.column(level);
  }

  double largest() {
    return coding.largest(level);
  }
}
