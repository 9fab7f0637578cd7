package dev.spillover.internal.read;

import dev.spillover.SpilloverException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.zip.GZIPInputStream;

/**
 * The one way from a file to text. Whatever its compression and byte-order mark, a reader gets
 * bytes in which ASCII stands for itself: UTF-8, or a legacy code page.
 */
final class TextFile {
  private static final int PEEK = 512;

  /** Reads a stream. */
  interface Parser<T> {
    T parse(String name, InputStream text) throws IOException;
  }

  private TextFile() {}

  static <T> T read(Path file, Parser<T> parser) {
    String name = String.valueOf(file.getFileName());
    if (Files.isDirectory(file)) {
      throw new SpilloverException(file + " is a folder; name a file in it");
    }
    try (InputStream raw = Files.newInputStream(file);
        InputStream plain = decompressed(new PushbackInputStream(raw, PEEK))) {
      return parser.parse(name, decoded(name, new PushbackInputStream(plain, PEEK)));
    } catch (NoSuchFileException e) {
      throw new SpilloverException("there is no file " + file, e);
    } catch (AccessDeniedException e) {
      throw new SpilloverException("no permission to read " + file, e);
    } catch (IOException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("interrupted");
      }
      throw new SpilloverException(
          "cannot read "
              + file
              + ": "
              + Objects.requireNonNullElse(e.getMessage(), "it ends too early"),
          e);
    }
  }

  /** The first bytes, one to a character, which stay unread. */
  private static String peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(PEEK);
    in.unread(head);
    return new String(head, StandardCharsets.ISO_8859_1);
  }

  private static InputStream decompressed(PushbackInputStream in) throws IOException {
    return peek(in).startsWith("\u001f\u008b") ? new GZIPInputStream(in, 1 << 16) : in;
  }

  private static InputStream decoded(String name, PushbackInputStream in) throws IOException {
    String head = peek(in);
    if (head.startsWith("ï»¿")) {
      in.skipNBytes(3);
    } else if (head.startsWith("ÿþ\0\0") || head.startsWith("\0\0þÿ")) {
      return new Utf8Stream(in, Charset.forName("UTF-32"));
    } else if (head.startsWith("ÿþ") || head.startsWith("þÿ")) {
      return new Utf8Stream(in, StandardCharsets.UTF_16);
    } else if (head.matches("(?s)([\\t-~]\0){4}.*")) {
      return new Utf8Stream(in, StandardCharsets.UTF_16LE);
    } else if (head.matches("(?s)(\0[\\t-~]){4}.*")) {
      return new Utf8Stream(in, StandardCharsets.UTF_16BE);
    } else if (head.indexOf(0) >= 0) {
      throw new SpilloverException(
          name + " is not a text file; save a table as CSV, and weights as GAL or GWT");
    }
    return in;
  }

  /** Text in another encoding, as UTF-8. */
  private static final class Utf8Stream extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[1 << 14];
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    Utf8Stream(InputStream in, Charset charset) {
      reader = new InputStreamReader(in, charset);
    }

    @Override
    public int read() throws IOException {
      return fill() ? bytes.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (!fill()) {
        return -1;
      }
      int count = Math.min(length, bytes.remaining());
      bytes.get(into, offset, count);
      return count;
    }

    private boolean fill() throws IOException {
      if (!bytes.hasRemaining()) {
        int count = reader.read(chars, 0, chars.length - 1);
        if (count > 0 && Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        bytes = StandardCharsets.UTF_8.encode(CharBuffer.wrap(chars, 0, Math.max(0, count)));
      }
      return bytes.hasRemaining();
    }
  }
}
