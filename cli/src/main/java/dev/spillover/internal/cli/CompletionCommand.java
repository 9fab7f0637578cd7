package dev.spillover.internal.cli;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Spec;

/** Prints the script that completes commands, flags and their values. */
@Command(
    name = "completion",
    description = "Print the completion script for bash and zsh.",
    footer = "  source <(spillover completion)")
final class CompletionCommand implements Runnable {
  @Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Override
  public void run() {
    CommandLine all = Main.withCommandsFor();
    all.getSubcommands().values().forEach(each -> Choices.offer(each.getCommandSpec()));
    Objects.requireNonNull(command)
        .commandLine()
        .getOut()
        .print(AutoComplete.bash("spillover", all));
  }
}
