package dev.spillover.internal.read.table;

import dev.spillover.internal.write.TemporaryFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;

/** A temporary file of records of so many longs, which any number of threads may read. */
final class RecordFile implements AutoCloseable {
  private static final int BLOCK_WORDS = 1 << 15;

  private final TemporaryFile file = TemporaryFile.create();
  private final FileChannel channel =
      FileChannel.open(file.path(), StandardOpenOption.READ, StandardOpenOption.WRITE);
  private final int width;

  RecordFile(int width) throws IOException {
    this.width = width;
  }

  /** Writes so many records, from the given one in the array on, at this record of the file. */
  void write(long position, long[] words, int from, int count) throws IOException {
    ByteBuffer block =
        ByteBuffer.allocate(Long.BYTES * Math.min(BLOCK_WORDS, count * width))
            .order(ByteOrder.nativeOrder());
    for (int done = 0; done < count * width; done += BLOCK_WORDS) {
      int length = Math.min(BLOCK_WORDS, count * width - done);
      block
          .clear()
          .limit(Long.BYTES * length)
          .asLongBuffer()
          .put(words, from * width + done, length);
      while (block.hasRemaining()) {
        channel.write(block, Long.BYTES * (position * width + done) + block.position());
      }
    }
  }

  long[] read(long position, int count) throws IOException {
    long[] words = new long[Math.multiplyExact(count, width)];
    ByteBuffer block =
        ByteBuffer.allocate(Long.BYTES * Math.min(BLOCK_WORDS, words.length))
            .order(ByteOrder.nativeOrder());
    for (int done = 0; done < words.length; done += BLOCK_WORDS) {
      int length = Math.min(BLOCK_WORDS, words.length - done);
      block.clear().limit(Long.BYTES * length);
      while (block.hasRemaining()) {
        if (channel.read(block, Long.BYTES * (position * width + done) + block.position()) < 0) {
          throw new IOException("the file was cut short");
        }
      }
      block.flip().asLongBuffer().get(words, done, length);
    }
    return words;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      channel.close();
    }
  }
}
