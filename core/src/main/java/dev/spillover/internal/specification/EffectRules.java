package dev.spillover.internal.specification;

import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Transform;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Phrase;
import dev.spillover.internal.text.SampleMessage;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which effects a model has, and how they are removed.
 *
 * @param absorbed for each further set of fixed effects, the columns whose levels it crosses
 */
public record EffectRules(
    Effects kind, List<List<String>> absorbed, Transform transform, Correction correction) {
  private static final int MOST_ABSORBED = 20;

  /** Whether the units have fixed effects. */
  public boolean ofUnits() {
    return kind == Effects.UNIT || kind == Effects.BOTH;
  }

  public boolean ofPeriods() {
    return kind == Effects.TIME || kind == Effects.BOTH;
  }

  public boolean areFixed() {
    return ofUnits() || ofPeriods() || !absorbed.isEmpty();
  }

  public boolean areRandom() {
    return kind == Effects.RANDOM;
  }

  /** Such as region:year. */
  public static String nameOf(List<String> columns) {
    return String.join(":", columns);
  }

  /** Splits each at its colons. A name that holds one goes in backticks. */
  static List<List<String>> parseAbsorbed(List<String> given) {
    List<List<String>> sets = new ArrayList<>();
    for (String text : given) {
      List<String> columns =
          Stream.of(text.split(":(?=([^`]*`[^`]*`)*[^`]*$)", -1))
              .map(name -> name.strip().replaceFirst("^`(.*)`$", "$1"))
              .distinct()
              .toList();
      if (columns.contains("")) {
        throw SampleMessage.BAD_ABSORB.error(Words.quote(text));
      }
      if (sets.stream().noneMatch(set -> Set.copyOf(set).equals(Set.copyOf(columns)))) {
        sets.add(columns);
      }
    }
    Limits.within(new Phrase("the number of sets in {ABSORB}"), sets.size(), 0, MOST_ABSORBED);
    return List.copyOf(sets);
  }

  public String describe() {
    List<String> names = absorbed.stream().map(EffectRules::nameOf).toList();
    return names.isEmpty()
        ? describeKind()
        : (kind == Effects.NONE ? "" : describeKind() + ", and ")
            + "absorbed for "
            + Words.list(names);
  }

  private String describeKind() {
    return switch (kind) {
      case UNIT -> "unit";
      case TIME -> "period";
      case BOTH -> "unit and period";
      case RANDOM -> "random, for the units";
      case NONE -> "none";
    };
  }
}
