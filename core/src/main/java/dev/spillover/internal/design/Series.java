package dev.spillover.internal.design;

import dev.spillover.internal.specification.ModelForm;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A column of data as a pass reads it, before any spatial lag. It is known by its name and timing.
 *
 * @param largest of its values' sizes, which sets the scale of their rounding
 * @param coded whether it is a level of a {@link Coding}, and so is zero in most rows
 */
public record Series(String name, Timing timing, double largest, boolean coded)
    implements Serializable {
  public static final Series ONE = new Series(ModelForm.INTERCEPT, Timing.CONSTANT, 1, false);

  /** Which period is read. */
  public enum Timing {
    CONSTANT,
    PRESENT,
    PAST,
    /** The period before, with its unit effect left in: the instrument for the past. */
    PAST_LEVEL
  }

  static Series present(String name, double largest, boolean coded) {
    return new Series(name, Timing.PRESENT, largest, coded);
  }

  public boolean isPast() {
    return timing == Timing.PAST || timing == Timing.PAST_LEVEL;
  }

  public Series at(Timing other) {
    return new Series(name, other, largest, coded);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Series series && name.equals(series.name) && timing == series.timing;
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + timing.name().hashCode();
  }
}
