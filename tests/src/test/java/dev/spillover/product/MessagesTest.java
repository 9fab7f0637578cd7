package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.spillover.Absence;
import dev.spillover.Correction;
import dev.spillover.Effects;
import dev.spillover.Estimator;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.Model;
import dev.spillover.ModelType;
import dev.spillover.Neighbours;
import dev.spillover.Normalization;
import dev.spillover.Table;
import dev.spillover.Transform;
import dev.spillover.Vcov;
import dev.spillover.Weights;
import dev.spillover.internal.cli.Flags;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Option;
import dev.spillover.internal.text.Phrase;
import dev.spillover.internal.text.Wording;
import dev.spillover.io.LinkValues;
import dev.spillover.io.ReadOptions;
import dev.spillover.io.WeightsFiles;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A program is told of methods, and a command's user of flags. */
class MessagesTest {
  private static String everyMessage(Wording wording) {
    Serializable[] facts = Collections.nCopies(8, " fact").toArray(new Serializable[0]);
    Stream<Wording.Text> messages =
        new ClassFileImporter()
            .importPackages("dev.spillover").stream()
                .filter(type -> type.isEnum() && type.isAssignableTo(Message.Code.class))
                .flatMap(type -> Stream.of(type.reflect().getEnumConstants()))
                .map(Message.Code.class::cast)
                .map(code -> code.of(facts));
    Stream<Wording.Text> rules = Stream.of(new Phrase(RefusalTableTest.template()));
    return Stream.of(messages, rules, Stream.<Wording.Text>of(Option.values()))
        .flatMap(each -> each)
        .map(text -> text.in(wording))
        .collect(Collectors.joining("\n"));
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(MatchResult::group).toList();
  }

  @Test
  void everyFlagInAMessageExists() {
    String help =
        Stream.of("fit", "diagnose", "weights")
            .map(command -> Run.of(List.of(command, "--help")).out())
            .collect(Collectors.joining());
    assertThat(found("--[a-z-]+", everyMessage(Flags.WORDING)))
        .isNotEmpty()
        .isSubsetOf(found("--[a-z-]+", help));
  }

  @Test
  void everyMethodAndConstantInAMessageExists() {
    String text = everyMessage(Wording.METHODS);
    assertThat(text).doesNotContain("--", "{", "%s");
    // lag() and diff() belong to formulas.
    assertThat(found("\\b(?!diff)[a-z]\\w+(?=\\((\\)|[A-Z]|true|false))", text))
        .contains("estimator")
        .isSubsetOf(
            Stream.of(
                    Model.class,
                    Weights.class,
                    WeightsFiles.class,
                    Neighbours.class,
                    Table.class,
                    ReadOptions.class,
                    Vcov.class)
                .flatMap(type -> Stream.of(type.getMethods()))
                .map(method -> method.getName())
                .toList());
    assertThat(found("\\b[A-Z]\\w+\\.[A-Z_]+\\b", text))
        .contains("Estimator.GMM")
        .isSubsetOf(
            Stream.of(
                    ModelType.class,
                    Estimator.class,
                    Effects.class,
                    Transform.class,
                    Correction.class,
                    Absence.class,
                    Normalization.class,
                    LogDeterminantMethod.class,
                    LinkValues.class)
                .flatMap(
                    type ->
                        Stream.of(type.getEnumConstants())
                            .map(constant -> type.getSimpleName() + "." + constant))
                .toList());
  }

  @Test
  void aRefusalKeepsItsCodeAndTakesUsersTextAsItIs() {
    Table data =
        Table.builder()
            .add("y", new double[] {1, 2, 4})
            .add("{ID}", new double[] {1, Double.NaN, 2})
            .build();
    Throwable refusal = catchThrowable(() -> Model.ols("y ~ `{ID}`").fit(data));
    assertThat(refusal).hasMessageContainingAll("{ID} is missing", "dropMissing()");
    assertThat(Message.of(refusal).code()).isEqualTo(InputFault.MISSING_VALUE);
    assertThat(Message.of(refusal).in(Flags.WORDING)).contains("{ID} is missing", "--missing drop");
  }

  @Test
  void theCoreNamesNoFlag() throws IOException {
    try (Stream<Path> files = Files.walk(Run.ROOT.resolve("core/src/main"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(found("(\"|\\w |`)--[a-z]\\w+", Files.readString(file)))
            .as(file.toString())
            .isEmpty();
      }
    }
  }
}
