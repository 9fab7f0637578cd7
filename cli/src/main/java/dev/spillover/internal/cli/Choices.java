package dev.spillover.internal.cli;

import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Flags whose values are an enum's, spelt as the manual spells them. */
final class Choices {
  private Choices() {}

  static void register(CommandLine root) {
    for (CommandLine command : root.getSubcommands().values()) {
      of(command.getCommandSpec())
          .forEach(option -> register(command, option.longestName(), option.auxiliaryTypes()[0]));
    }
  }

  private static <T> void register(CommandLine command, String flag, Class<T> type) {
    command.registerConverter(type, text -> type.cast(Words.choice(flag, text, values(type))));
  }

  /** Makes a shell offer the same spellings. */
  static void offer(CommandSpec command) {
    for (OptionSpec option : of(command)) {
      command.remove(option);
      // The script names each list after its label, so the labels must differ.
      command.addOption(
          OptionSpec.builder(option)
              .paramLabel(option.longestName().substring(2))
              .completionCandidates(
                  Stream.of(values(option.auxiliaryTypes()[0])).map(Words::option).toList())
              .build());
    }
  }

  private static List<OptionSpec> of(CommandSpec command) {
    return command.options().stream()
        .filter(option -> option.auxiliaryTypes()[0].isEnum())
        .toList();
  }

  private static Enum<?>[] values(Class<?> type) {
    return (Enum<?>[]) type.getEnumConstants();
  }
}
