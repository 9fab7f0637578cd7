package dev.spillover.internal.cli;

import dev.spillover.internal.specification.Execution;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;

/**
 * Standard output and error. Java cannot tell whether each is a terminal, so the launcher says so.
 * On a terminal, a command that runs for over a second shows its stage on one line.
 */
final class Terminal implements AutoCloseable {
  private static final String ERASE_LINE = "\r\u001b[K";
  private static final long QUIET_MILLIS = 1000;
  private static final long TICK_MILLIS = 200;

  private final boolean errIsTerminal = Boolean.getBoolean("spillover.terminal.err");
  private final boolean outIsTerminal = Boolean.getBoolean("spillover.terminal.out");
  private final PrintWriter out;
  private final PrintWriter err;
  private final long start = System.nanoTime();
  private final Set<String> early = new HashSet<>();
  private volatile String stage = "reading";
  private double readSeconds;
  private boolean showing;
  private boolean done;

  Terminal(CommandLine commandLine) {
    out = commandLine.getOut();
    err = commandLine.getErr();
    if (errIsTerminal) {
      Thread ticker = new Thread(this::tick, "spillover-progress");
      ticker.setDaemon(true);
      ticker.start();
    }
  }

  void onStage(String description) {
    if (description.startsWith(Execution.WARNING)) {
      printOnce(description);
    } else {
      stage = description;
    }
  }

  private synchronized void printOnce(String warning) {
    if (early.add(warning)) {
      err.println((showing && !done ? ERASE_LINE : "") + warning);
      err.flush();
    }
  }

  void endReading() {
    readSeconds = seconds();
  }

  /** The time of reading, and of all since. */
  Map<String, Double> timings() {
    Map<String, Double> timings = new LinkedHashMap<>();
    timings.put("read", readSeconds);
    timings.put("fit", seconds() - readSeconds);
    return timings;
  }

  private double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  private synchronized void tick() {
    try {
      while (!done) {
        if (seconds() * 1000 >= QUIET_MILLIS) {
          err.print(ERASE_LINE + stage + " (" + (long) seconds() + " s)");
          err.flush();
          showing = true;
        }
        wait(TICK_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A text report holds its warnings too, so one screen is spared seeing them twice. */
  void warn(List<String> warnings, Format format) {
    close();
    if (format != Format.TEXT || !outIsTerminal || !errIsTerminal) {
      warnings.stream()
          .map(warning -> Execution.WARNING + warning)
          .filter(line -> !early.contains(line))
          .forEach(err::println);
      err.flush();
    }
  }

  void print(String report) {
    close();
    out.print(report);
  }

  @Override
  public synchronized void close() {
    if (showing && !done) {
      err.print(ERASE_LINE);
      err.flush();
    }
    done = true;
    notifyAll();
  }
}
