package dev.spillover.internal.lapack;

import com.sun.jna.NativeLibrary;
import java.nio.file.Path;
import java.util.Arrays;

/** The OpenBLAS functions that Netlib does not bind, called through JNA. */
final class OpenBlasControl {
  private static final int COLUMN_MAJOR = 102;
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
    return config[0] + " " + config[1] + ", " + kernel() + " kernel";
  }

  String kernel() {
    return text("openblas_get_corename");
  }

  /** LAPACK's dpstrf. The caller has checked the arguments. */
  PivotedCholesky pivotedCholesky(double[] a, int n, double tolerance) {
    int[] order = new int[n];
    int[] rank = new int[1];
    int info =
        library
            .getFunction("LAPACKE_dpstrf")
            .invokeInt(new Object[] {COLUMN_MAJOR, (byte) 'L', n, a, n, order, rank, tolerance});
    if (info < 0) {
      throw new ArithmeticException("dpstrf failed with code " + info);
    }
    // It counts from 1, and sets no order at all if no diagonal entry is positive.
    Arrays.setAll(order, i -> rank[0] == 0 ? i : order[i] - 1);
    return new PivotedCholesky(a, order, rank[0]);
  }

  private String text(String function) {
    return library.getFunction(function).invokeString(NO_ARGUMENTS, false);
  }
}
