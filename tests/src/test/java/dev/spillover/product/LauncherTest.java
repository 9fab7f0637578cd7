package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher and the packaged jar, in processes of their own. */
class LauncherTest {
  private static final String LAUNCHER = "'" + Run.ROOT.resolve("spillover") + "'";

  @TempDir Path folder;

  @BeforeAll
  static void needsThePackagedJar() {
    assumeTrue(
        Files.exists(Run.ROOT.resolve("cli/target/spillover.jar"))
            && System.getProperty("os.name").equals("Linux"));
  }

  @Test
  void fastPathsAreOnThroughASymlinkFromAnotherFolder() throws Exception {
    Files.createSymbolicLink(folder.resolve("link"), Run.ROOT.resolve("spillover"));
    Run run = Run.shell(folder, "./link info --format json");
    assertThat(run.json().get("vectorBits").asInt()).as(run.out()).isGreaterThanOrEqualTo(128);
    assertThat(run.json().get("nativeBlas").asBoolean()).as(run.out()).isTrue();
    assertThat(run.err()).isEmpty();
  }

  @Test
  void withoutOpenBlasInfoSaysWhyAndAFitStillWorks() throws Exception {
    Files.writeString(folder.resolve("file"), "");
    String launcher =
        "JAVA_OPTS='-Dspillover.cache="
            + folder.resolve("file")
            + " -Duser.language=tr -Xmx64m' "
            + LAUNCHER;
    Run info = Run.shell(folder, launcher + " info --format json");
    assertThat(info.json().get("nativeBlas").asBoolean()).isFalse();
    assertThat(info.json().get("blas").asText()).contains("Java, because OpenBLAS did not load");
    Run fit =
        Run.shell(
            Run.ROOT.resolve("examples/columbus"),
            launcher
                + " fit --data columbus.csv --weights columbus.gal --formula 'CRIME ~ INC + HOVAL' --logdet eigen");
    assertThat(fit.out()).contains("0.42333");
    assertThat(fit.err().lines()).allMatch(line -> line.startsWith("warning: Koenker"));
  }

  @Test
  void commandThatDiagnoseAdvisesRunsWithOddNamesKeptAsText() throws Exception {
    String odd = "it's $(false)";
    Path columbus = Run.ROOT.resolve("examples/columbus");
    Path data =
        Files.writeString(
            folder.resolve(odd + ".csv"),
            Files.readString(columbus.resolve("columbus.csv")).replace("INC", odd));
    Run diagnose =
        Run.of(
            List.of(
                "diagnose",
                "--data",
                data.toString(),
                "--weights",
                "examples/columbus/columbus.gal",
                "--formula",
                "CRIME ~ `" + odd + "` + HOVAL",
                "--format",
                "json"));
    Run fit =
        Run.shell(
            folder, diagnose.json().get("command").asText().replaceFirst("spillover", LAUNCHER));
    assertThat(fit.out()).as(fit.err()).contains("robust GMM", "`" + odd + "`", "0.42904");
  }

  @Test
  void compressedTableComesFromStandardInput() throws Exception {
    assertThat(
            Run.shell(
                    Run.ROOT.resolve("examples/columbus"),
                    "gzip -c columbus.csv | "
                        + LAUNCHER
                        + " fit --data - --weights columbus.gal --formula 'CRIME ~ INC + HOVAL'")
                .out())
        .contains("standard input", "0.42333");
  }

  @Test
  void absentToolsAreNamed() throws Exception {
    Files.copy(Run.ROOT.resolve("spillover"), folder.resolve("spillover"));
    Run noJava = Run.shell(folder, "JAVA_HOME=$PWD sh spillover info");
    assertThat(noJava.err()).contains("install a JDK");
    Run noMaven =
        Run.shell(folder, "ln -s $(command -v dirname) . && PATH=$PWD /bin/sh spillover info");
    assertThat(noMaven.err()).contains("install Maven");
    assertThat(List.of(noJava.exit(), noMaven.exit())).containsOnly(1);
  }

  @Test
  void readmesFirstCommandPrintsTheSummaryThatItShows() throws Exception {
    List<String> blocks = codeBlocks("README.md");
    Run run = Run.shell(Run.ROOT, blocks.get(0));
    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(blocks).contains(run.out());
  }

  @Test
  void manualsJavaExampleRunsWithNoJvmFlags() throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Example.java"),
            "import dev.spillover.*; import dev.spillover.io.*; import java.nio.file.Path;"
                + " class Example { public static void main(String[] args) {"
                + codeBlocks("docs/library.md").get(0)
                + " System.out.print(se + \" \" + Platform.vectorDescription()); } }");
    Run run =
        Run.shell(Run.ROOT, "\"$JAVA_HOME/bin/java\" -cp 'cli/target/lib/*' '" + source + "'");
    assertThat(run.out())
        .as(run.err())
        .startsWith("0.16133")
        .contains("scalar, because", "--add-modules");
  }

  private static List<String> codeBlocks(String page) throws IOException {
    return Pattern.compile("(?s)```\\w*\n(.*?)```")
        .matcher(Files.readString(Run.ROOT.resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
