package dev.spillover.internal.read;

import dev.spillover.SpilloverException;
import dev.spillover.internal.text.Limits;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;

/** Counts what is decompressed, and refuses far more of it than real data ever gives. */
public final class Expansion extends FilterInputStream {
  private final LongConsumer check;
  private long count;

  private Expansion(InputStream in, LongConsumer check) {
    super(in);
    this.check = check;
  }

  public static void require(String name, long expanded, long compressed) {
    if (expanded > Limits.EXPANDED_BYTES + Limits.EXPANSION * compressed) {
      throw new SpilloverException(
          name
              + " expands beyond the limit of "
              + (Limits.EXPANDED_BYTES >> 20)
              + " MiB plus "
              + Limits.EXPANSION
              + " times its size; if it is sound, give it uncompressed");
    }
  }

  static InputStream ofGzip(String name, InputStream compressed) throws IOException {
    Expansion taken = new Expansion(compressed, any -> {});
    return new Expansion(
        new GZIPInputStream(taken, 1 << 16), expanded -> require(name, expanded, taken.count));
  }

  public static InputStream of(String name, InputStream expanded, long compressed) {
    return new Expansion(expanded, count -> require(name, count, compressed));
  }

  /** Else gzip would stop after the first of several members, when a pipe has no more just yet. */
  @Override
  public int available() {
    return 1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int read = super.read(into, offset, length);
    count += Math.max(0, read);
    check.accept(count);
    return read;
  }
}
