package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Columbus and Boston against values computed independently of this project. */
class KnownValuesTest {
  static Stream<Arguments> cases() throws IOException {
    return new ObjectMapper()
        .readTree(KnownValuesTest.class.getResource("/known-values.json").openStream())
        .valueStream()
        .map(known -> Arguments.of(known.get("name").asText(), known));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void matches(String name, JsonNode known) throws IOException {
    JsonNode result =
        Run.of(
                Stream.concat(
                        known.get("args").valueStream().map(JsonNode::asText),
                        Stream.of("--format=json"))
                    .toList())
            .json();
    JsonNode expected = known.get("expect");
    assertThat(expected).isNotEmpty();
    expected.forEachEntry(
        (key, want) -> {
          // An estimate is judged against its standard error too, where that is the larger.
          double scale =
              Math.max(
                  Math.abs(want.asDouble()),
                  expected.path(key.replace("estimate/", "stdError/")).asDouble());
          assertThat(find(result, key).asDouble(Double.NaN))
              .as(name + " " + key)
              .isCloseTo(want.asDouble(), within(known.get("rtol").asDouble() * scale));
        });
  }

  /** A key is a field, or a field and the name of a row in one of the lists. */
  private static JsonNode find(JsonNode result, String key) {
    String[] parts = key.split("/", 2);
    return parts.length == 1
        ? result.path(key)
        : result
            .valueStream()
            .flatMap(JsonNode::valueStream)
            .filter(row -> row.path("name").asText().equals(parts[1]) && row.has(parts[0]))
            .findFirst()
            .orElseThrow(() -> new AssertionError("no " + key))
            .get(parts[0]);
  }
}
