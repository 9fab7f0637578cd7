package dev.spillover.internal.cli;

import dev.spillover.Platform;
import dev.spillover.SpilloverException;
import dev.spillover.internal.report.Json;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Shows which fast paths are on. */
@Command(
    name = "info",
    description = "Show the JDK, the vector width, the BLAS library and the threads.",
    footer = "  spillover info --format json")
final class InfoCommand implements Runnable {
  @Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Option(names = "--format", paramLabel = "NAME", description = "text (default) or json.")
  private Format format = Format.TEXT;

  @Override
  public void run() {
    Map<String, Object> info = new LinkedHashMap<>();
    info.put("version", Main.version());
    info.put(
        "jdk",
        Runtime.version()
            + " ("
            + System.getProperty("java.vendor")
            + ", "
            + System.getProperty("os.arch")
            + ")");
    info.put("vector", Platform.vectorDescription());
    info.put("blas", Platform.blasDescription());
    info.put("threads", Runtime.getRuntime().availableProcessors());
    if (format != Format.TEXT && format != Format.JSON) {
      throw new SpilloverException("--format must be text or json here");
    }
    PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
    if (format == Format.JSON) {
      info.put("vectorBits", Platform.vectorBits());
      info.put("nativeBlas", Platform.nativeBlas());
      out.print(Json.of(info));
    } else {
      info.forEach((name, value) -> out.printf("%-9s%s\n", name, value));
    }
  }
}
