package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Panels that do not fit a heap of 24 MB, in processes of their own. */
class StreamedFilesTest {
  private static final String FIT =
      "fit --weights w.gal --id id --time period --dynamic --formula y~x+z --format json --data ";

  @TempDir static Path folder;
  private static List<String> lines;

  @BeforeAll
  static void draw() throws IOException {
    assumeTrue(
        Files.exists(Run.ROOT.resolve("cli/target/spillover.jar"))
            && System.getProperty("os.name").equals("Linux"));
    Run.of(
        List.of(
            "simulate",
            "--weights",
            "rook",
            "--units",
            "400",
            "--periods",
            "499",
            "--equation",
            "x=1,z=1,rho=0.3,tau=0.4",
            "--out",
            folder + "/d.csv",
            "--out-weights",
            folder + "/w.gal"));
    lines = Files.readAllLines(folder.resolve("d.csv"));
    Files.createDirectory(folder.resolve("tmp"));
  }

  private static Run run(String before, String heap, String arguments) throws Exception {
    Run run =
        Run.shell(
            folder,
            before
                + " JAVA_OPTS='-Xmx"
                + heap
                + " -Djava.io.tmpdir=tmp' '"
                + Run.ROOT.resolve("spillover")
                + "' "
                + arguments);
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
    return run;
  }

  @Test
  void rowsInAnyOrderGiveTheFitInMemory() throws Exception {
    JsonNode want = run("", "1g", FIT + "d.csv").json();
    assertThat(want.get("notes").toString()).doesNotContain("streamed");
    Files.write(
        folder.resolve("by-unit.csv"),
        Stream.concat(
                lines.stream().limit(1), lines.stream().skip(1).sorted().map(line -> "00" + line))
            .toList());
    for (JsonNode got :
        List.of(
            run("", "24m", FIT + "d.csv").json(),
            run("gzip -1c by-unit.csv |", "24m", FIT + "-").json())) {
      assertThat(got.get("notes").toString()).contains("400 units in 500 periods, streamed");
      for (String field : List.of("estimate", "stdError", "longRunTotal")) {
        assertThat(got.findValues(field).stream().mapToDouble(JsonNode::asDouble).toArray())
            .containsExactly(
                want.findValues(field).stream().mapToDouble(JsonNode::asDouble).toArray(),
                within(1e-11));
      }
    }
  }

  @Test
  void anUnbalancedFileIsStreamedToo() throws Exception {
    Files.write(
        folder.resolve("gaps.csv"),
        IntStream.range(0, lines.size())
            .filter(line -> line % 37 != 5)
            .mapToObj(lines::get)
            .toList());
    JsonNode got = run("", "24m", FIT + "gaps.csv").json();
    JsonNode want = run("", "500m", FIT + "gaps.csv").json();
    assertThat(got.get("notes").toString()).contains("streamed");
    assertThat(want.get("notes").toString()).doesNotContain("streamed");
    assertThat(got.findValues("stdError").stream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(
            want.findValues("stdError").stream().mapToDouble(JsonNode::asDouble).toArray(),
            within(1e-11));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"(?s).*|''", "^\\d+|9", ",[^,]*$|','", ",[^,]*$|',1O.5'", ",\\d+,|',soon,'"})
  void faultsGetTheMessageThatTheyGetInMemory(String pattern, String replacement) throws Exception {
    List<String> edited = new ArrayList<>(lines);
    edited.set(180_123, edited.get(180_123).replaceFirst(pattern, replacement));
    Files.write(folder.resolve("bad.csv"), edited);
    Run streamed = run("", "24m", FIT + "bad.csv --missing refuse");
    assertThat(streamed.exit()).isEqualTo(2);
    assertThat(streamed.err())
        .isEqualTo(
            Run.of(
                    List.of(
                        (FIT.replace("w.gal", folder + "/w.gal")
                                + folder
                                + "/bad.csv --missing refuse")
                            .split(" ")))
                .err());
  }

  @Test
  void fullDiskAndWhatNeedsAllRowsAreRefused() throws Exception {
    assertThat(run("trap '' XFSZ; ulimit -f 2000;", "24m", FIT + "d.csv").err())
        .contains("temporary file in tmp failed");
    assertThat(run("", "24m", FIT + "d.csv --residuals r.csv").err())
        .contains("--residuals", "streamed");
  }

  @Test
  void stoppedRunLeavesNoTemporaryFile() throws Exception {
    Run run =
        run(
            "mkfifo pipe; (cat d.csv; sleep 5) >pipe 2>/dev/null &",
            "24m",
            FIT
                + "pipe & while kill -0 $! && [ -z \"$(ls tmp)\" ]; do sleep 0.1; done; ls tmp; kill $!; wait $!");
    assertThat(run.out()).startsWith("spillover-");
  }
}
