package dev.spillover;

/** The input or the options are wrong. The message says what, where, and what to do about it. */
public final class SpilloverException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Makes one with this message. */
  public SpilloverException(String message) {
    super(message);
  }

  /** Makes one with this message, for a failure found further down. */
  public SpilloverException(String message, Throwable cause) {
    super(message, cause);
  }
}
