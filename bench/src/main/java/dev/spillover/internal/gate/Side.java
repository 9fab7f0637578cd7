package dev.spillover.internal.gate;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A JVM that runs one build's {@link Stopwatch}, with this JVM's flags. */
final class Side implements AutoCloseable {
  private final Process process;
  private final Writer requests;
  private final BufferedReader answers;

  Side(String classPath) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-Dspillover.vector=true", "-cp", classPath, Stopwatch.class.getName()));
    process = new ProcessBuilder(command).start();
    requests = process.outputWriter(StandardCharsets.UTF_8);
    answers = process.inputReader(StandardCharsets.UTF_8);
  }

  double time(String work, double budget) throws IOException {
    requests.write(work + " " + budget + "\n");
    requests.flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException(
          work
              + " failed: "
              + new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8));
    }
    return Double.parseDouble(answer);
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
