package dev.spillover.internal.read;

import dev.spillover.internal.data.Labels;
import dev.spillover.internal.data.TextPool;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Words;
import java.util.Arrays;

/** Ids as they are read, each with the line it stood on. It grows with the file, not its header. */
final class IdList {
  private final TextPool pool;
  long[] keys = new long[64];
  int[] lines = new int[64];
  int size;

  IdList(TextPool pool) {
    this.pool = pool;
  }

  void add(Fields fields, int field) {
    if (size == keys.length) {
      if (size == Limits.LINKS) {
        throw fields.lines.error(
            "the weights pass the limit of " + Words.count(Limits.LINKS, "link"));
      }
      keys = Arrays.copyOf(keys, Math.min(Limits.LINKS, 2 * size));
      lines = Arrays.copyOf(lines, keys.length);
    }
    keys[size] = Labels.key(fields.bytes(), fields.from(field), fields.to(field), pool);
    lines[size++] = fields.lines.number;
  }

  String text(int index) {
    return Labels.text(keys[index], pool);
  }

  Labels labels() {
    return new Labels(Arrays.copyOf(keys, size), pool);
  }
}
