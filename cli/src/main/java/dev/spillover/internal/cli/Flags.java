package dev.spillover.internal.cli;

import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Option;
import dev.spillover.internal.text.Wording;
import dev.spillover.internal.text.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names options as the command line spells them. */
public final class Flags implements Wording {
  public static final Wording WORDING = new Flags();

  private Flags() {}

  @Override
  public String name(Option option, String value) {
    if (option == Option.PERIOD_COLUMN) {
      return name(Option.TIME, value);
    }
    String flag = option == Option.GREAT_CIRCLE || option == Option.PLANAR ? "--distance " : "--";
    return flag + Words.option(option) + (value.isEmpty() ? "" : " " + Words.option(value));
  }

  static String messageOf(Throwable failure) {
    return Message.of(failure).in(WORDING);
  }

  /** The flag and its value as words of a command; none without a value. */
  static List<String> given(String flag, @Nullable Object value) {
    return value == null
        ? List.of()
        : List.of(flag, value instanceof Enum<?> option ? Words.option(option) : value.toString());
  }
}
