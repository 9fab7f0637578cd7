package dev.spillover.internal.lapack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackendTest {
  private static final boolean LINUX = System.getProperty("os.name").equals("Linux");

  @Test
  void openBlasServesUnlessSwitchedOffAndTheDescriptionSaysWhich() {
    assumeTrue(LINUX);
    boolean wanted = !"false".equals(System.getProperty("spillover.native"));
    assertThat(Backend.get().isNative()).as(Backend.get().description()).isEqualTo(wanted);
    assertThat(Backend.get().description())
        .contains(wanted ? "OpenBLAS " + OpenBlasBundle.VERSION.split("-", 2)[0] : "switched");
  }

  @Test
  void damagedCacheIsMended(@TempDir Path cache) throws IOException {
    assumeTrue(LINUX);
    Path library = OpenBlasBundle.unpack(cache).get(0);
    byte[] whole = Files.readAllBytes(library);
    Files.write(library, new byte[whole.length]);
    OpenBlasBundle.unpack(cache);
    assertThat(library).hasBinaryContent(whole);
  }

  @Test
  void cacheThatOthersCanWriteIsRefused(@TempDir Path cache) throws IOException {
    assumeTrue(LINUX);
    Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThatThrownBy(() -> OpenBlasBundle.unpack(cache)).hasMessageContaining("other users");
  }
}
