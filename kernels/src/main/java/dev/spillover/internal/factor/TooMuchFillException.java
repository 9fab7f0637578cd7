package dev.spillover.internal.factor;

import java.util.Locale;

/** A factorisation would need more memory than there is, or unreasonable time. */
public final class TooMuchFillException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Minutes for each factorisation on a desktop, and a fit needs at least three. */
  private static final double MOST_OPERATIONS = 1e13;

  private final double enough;
  private final double operations;

  private TooMuchFillException(String message, double enough, double operations) {
    super(message);
    this.enough = enough;
    this.operations = operations;
  }

  /** The bytes that suffice for a factorisation, with its factor kept. */
  public double enoughBytes() {
    return enough;
  }

  /** Whether the work, as far as it was counted, can be afforded. */
  public boolean needsOnlyMemory() {
    return operations <= MOST_OPERATIONS;
  }

  /**
   * Whether the fill is that of a network, which no ordinary heap would cure, and not that of a
   * large map.
   */
  public boolean isOfNetwork() {
    return operations > MOST_OPERATIONS / 10;
  }

  /** Throws unless a factorisation that needs at least this much can be afforded. */
  static void requireAffordable(double bytes, double enough, double operations) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap || operations > MOST_OPERATIONS) {
      throw new TooMuchFillException(
          String.format(
              Locale.ROOT,
              "each factorisation needs at least %.2g GB of memory and %.1e operations, where the"
                  + " limits are this JVM's heap of %.2g GB and %.0e operations",
              bytes / 1e9,
              operations,
              heap / 1e9,
              MOST_OPERATIONS),
          enough,
          operations);
    }
  }

  /**
   * For an ordering that is under way. It goes on past the heap, to learn how much would suffice.
   */
  static void requireQuickEnough(double bytes, double operations) {
    if (operations > MOST_OPERATIONS) {
      requireAffordable(bytes, bytes, operations);
    }
  }
}
