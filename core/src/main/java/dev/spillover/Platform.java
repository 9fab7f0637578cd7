package dev.spillover;

import dev.spillover.internal.dense.DenseBackend;
import dev.spillover.internal.simd.Simd;

/** Which fast paths this JVM has. Asking loads them. */
public final class Platform {
  private Platform() {}

  /** The width of the vector kernels, or 0 if only the scalar ones can run. */
  public static int vectorBits() {
    return Simd.best().vectorBits();
  }

  /** The vector kernels' width in words, or why they cannot run. */
  public static String vectorDescription() {
    return Simd.description();
  }

  /** Whether BLAS and LAPACK calls go to OpenBLAS. */
  public static boolean nativeBlas() {
    return DenseBackend.isNative();
  }

  /** The BLAS library and its kernel, or why the Java one serves. */
  public static String blasDescription() {
    return DenseBackend.description();
  }
}
