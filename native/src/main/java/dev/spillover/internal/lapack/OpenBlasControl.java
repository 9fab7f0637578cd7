package dev.spillover.internal.lapack;

import com.sun.jna.NativeLibrary;
import java.nio.file.Path;

/** The OpenBLAS functions that Netlib does not bind, called through JNA. */
final class OpenBlasControl {
  private static final Object[] NO_ARGUMENTS = {};

  private final NativeLibrary library;

  OpenBlasControl(Path openBlas) {
    library = NativeLibrary.getInstance(openBlas.toString());
  }

  void useOneThread() {
    library.getFunction("openblas_set_num_threads").invokeVoid(new Object[] {1});
  }

  int threads() {
    return library.getFunction("openblas_get_num_threads").invokeInt(NO_ARGUMENTS);
  }

  /** Such as "OpenBLAS 0.3.31, Haswell kernel". */
  String description() {
    String[] config = text("openblas_get_config").split(" +", 3);
    return config[0] + " " + config[1] + ", " + text("openblas_get_corename") + " kernel";
  }

  private String text(String function) {
    return library.getFunction(function).invokeString(NO_ARGUMENTS, false);
  }
}
