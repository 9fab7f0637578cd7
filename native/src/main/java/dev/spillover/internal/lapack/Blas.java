package dev.spillover.internal.lapack;

/** BLAS calls whose arguments are checked first: a bad one would end the JVM or print. */
public final class Blas {
  private Blas() {}

  /** C += alpha A B'. A and B are kept. */
  public static void addProductTransposed(double alpha, MatrixView a, MatrixView b, MatrixView c) {
    if (a.rows() != c.rows() || b.rows() != c.columns() || a.columns() != b.columns()) {
      throw new IllegalArgumentException("the shapes of A, B and C do not fit C += A B'");
    }
    if (c.rows() == 0 || c.columns() == 0 || a.columns() == 0) {
      return;
    }
    Backend.get()
        .blas
        .dgemm(
            "N",
            "T",
            c.rows(),
            c.columns(),
            a.columns(),
            alpha,
            a.data(),
            a.offset(),
            a.stride(),
            b.data(),
            b.offset(),
            b.stride(),
            1,
            c.data(),
            c.offset(),
            c.stride());
  }

  /** C += alpha A A' on and below C's diagonal. A is kept. Both need whole strides. */
  public static void addSquare(double alpha, MatrixView a, MatrixView c) {
    // Netlib's dsyrk rejects a matrix whose last column ends short of a whole stride.
    if (a.rows() != c.rows()
        || c.rows() != c.columns()
        || !a.hasWholeStrides()
        || !c.hasWholeStrides()) {
      throw new IllegalArgumentException("the shapes of A and C do not fit C += A A'");
    }
    if (a.columns() > 0 && a.rows() > 0) {
      Backend.get()
          .blas
          .dsyrk(
              "L",
              "N",
              c.rows(),
              a.columns(),
              alpha,
              a.data(),
              a.offset(),
              a.stride(),
              1,
              c.data(),
              c.offset(),
              c.stride());
    }
  }
}
