package dev.spillover.internal.text;

import java.util.function.Consumer;

/**
 * Options that an immutable facade holds. It changes only fresh copies, so once shared they are
 * constant.
 */
public abstract class Options implements Cloneable {
  /** A copy with this change made to it. */
  @SuppressWarnings("unchecked")
  public static <T extends Options> T changed(T options, Consumer<T> change) {
    try {
      T copy = (T) ((Options) options).clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
