package dev.spillover.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spillover.SpilloverException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Cuts and corrupts a file in seeded ways. Nothing but a refusal may come of reading it. */
final class Damage {
  private static final byte[] SYMBOLS =
      "0199e.,;-\" \t\r\n\0xÿ".getBytes(StandardCharsets.ISO_8859_1);

  private Damage() {}

  static void check(String content, Path folder, Consumer<Path> reader) throws IOException {
    check(content.getBytes(StandardCharsets.UTF_8), folder, reader);
  }

  static void check(byte[] whole, Path folder, Consumer<Path> reader) throws IOException {
    check(whole, 1000, folder, reader);
  }

  static void check(byte[] whole, int trials, Path folder, Consumer<Path> reader)
      throws IOException {
    SplittableRandom random = new SplittableRandom(whole.length);
    int refused = 0;
    for (int trial = 0; trial < trials; trial++) {
      byte[] damaged =
          Arrays.copyOf(whole, trial % 3 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      for (int change = random.nextInt(4); change > 0; change--) {
        // Half of the changes fall among the first bytes, where the counts are.
        damaged[
                random.nextInt(
                    random.nextBoolean() ? damaged.length : Math.min(200, damaged.length))] =
            SYMBOLS[random.nextInt(SYMBOLS.length)];
      }
      try {
        reader.accept(Files.write(folder.resolve("damaged"), damaged));
      } catch (SpilloverException e) {
        assertThat(e).hasMessageContaining("damaged");
        refused++;
      }
    }
    assertThat(refused).isBetween(trials / 20, trials - trials / 20);
  }
}
