package dev.spillover.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** About how much heap some work takes, for the message when it has run out. */
public record MemoryNeed(String work, double bytes) {
  private static final String START = "out of memory: ";

  /** An estimate that the failure has just disproved gives way to twice the heap. */
  private String message() {
    long heap = Runtime.getRuntime().maxMemory();
    boolean plausible = bytes > 1.2 * heap;
    return START
        + work
        + " needs "
        + (plausible
            ? "a heap of about " + Words.grouped(megabytes(bytes)) + " MB, and has "
            : "more than its heap of ")
        + Words.grouped(heap >> 20)
        + " MB; "
        + advice(plausible ? bytes : 2.0 * heap);
  }

  public static String advice(double bytes) {
    return "give Java more, as with JAVA_OPTS=-Xmx" + megabytes(bytes) + "m";
  }

  /** Rounded up to two digits. */
  private static long megabytes(double bytes) {
    return new BigDecimal(Math.ceil(bytes / (1 << 20)), new MathContext(2, RoundingMode.UP))
        .longValue();
  }

  public OutOfMemoryError error(OutOfMemoryError cause) {
    OutOfMemoryError error = new OutOfMemoryError(message());
    error.initCause(cause);
    return error;
  }

  /** That of {@link #error}, or else one without an estimate. */
  public static String messageOf(OutOfMemoryError error) {
    String message = String.valueOf(error.getMessage());
    return message.startsWith(START) ? message : new MemoryNeed("this command", 0).message();
  }
}
