package dev.spillover.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Writes a command that a POSIX shell reads back as the same words. */
final class ShellCommand {
  private static final int WIDTH = 96;
  private static final Pattern PLAIN = Pattern.compile("[\\w./:+,@-]+");

  private ShellCommand() {}

  /** Lines break only before a flag. */
  static String of(List<String> words) {
    List<String> pieces = new ArrayList<>();
    for (String word : words) {
      String quoted = PLAIN.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
      pieces.add(
          pieces.isEmpty() || word.startsWith("--")
              ? quoted
              : pieces.remove(pieces.size() - 1) + " " + quoted);
    }
    StringBuilder command = new StringBuilder(pieces.get(0));
    for (String piece : pieces.subList(1, pieces.size())) {
      boolean fits = command.length() - command.lastIndexOf("\n") + piece.length() <= WIDTH;
      command.append(fits ? " " : " \\\n    ").append(piece);
    }
    return command.toString();
  }
}
