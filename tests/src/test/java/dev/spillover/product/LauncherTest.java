package dev.spillover.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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
    assertThat(fit.err()).isEmpty();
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
    List<String> blocks =
        Pattern.compile("(?s)```\\w*\n(.*?)```")
            .matcher(Files.readString(Run.ROOT.resolve("README.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    Run run = Run.shell(Run.ROOT, blocks.get(0));
    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(blocks).contains(run.out());
  }
}
