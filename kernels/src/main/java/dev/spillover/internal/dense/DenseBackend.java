package dev.spillover.internal.dense;

import dev.spillover.internal.lapack.Backend;

/** What the layers above the kernels may know of the BLAS in use. Each call loads it. */
public final class DenseBackend {
  private DenseBackend() {}

  public static boolean isNative() {
    return Backend.get().isNative();
  }

  public static String description() {
    return Backend.get().description();
  }
}
