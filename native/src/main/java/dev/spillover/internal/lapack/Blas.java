package dev.spillover.internal.lapack;

/** BLAS calls whose arguments are checked first: a bad one would end the JVM or print. */
public final class Blas {
  private Blas() {}

  /** C += alpha A B'. A and B are kept. */
  public static void addProductTransposed(double alpha, MatrixView a, MatrixView b, MatrixView c) {
    addProduct(alpha, a, false, b, true, c);
  }

  /** C += alpha A B. A and B are kept. */
  public static void addProduct(double alpha, MatrixView a, MatrixView b, MatrixView c) {
    addProduct(alpha, a, false, b, false, c);
  }

  /** C += alpha A'B. A and B are kept. */
  public static void addInnerProducts(double alpha, MatrixView a, MatrixView b, MatrixView c) {
    addProduct(alpha, a, true, b, false, c);
  }

  private static void addProduct(
      double alpha, MatrixView a, boolean turnA, MatrixView b, boolean turnB, MatrixView c) {
    int depth = turnA ? a.rows() : a.columns();
    if ((turnA ? a.columns() : a.rows()) != c.rows()
        || (turnB ? b.rows() : b.columns()) != c.columns()
        || (turnB ? b.columns() : b.rows()) != depth) {
      throw new IllegalArgumentException(
          "the shapes of A, B and C do not fit C += A"
              + (turnA ? "'" : " ")
              + (turnB ? "B'" : "B"));
    }
    if (c.rows() == 0 || c.columns() == 0 || depth == 0) {
      return;
    }
    Backend.get()
        .blas
        .dgemm(
            turnA ? "T" : "N",
            turnB ? "T" : "N",
            c.rows(),
            c.columns(),
            depth,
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

  /** Which half of T is read, and whether it is transposed. */
  public enum Half {
    UPPER,
    UPPER_TRANSPOSED,
    LOWER
  }

  /** B becomes T⁻¹B for a triangle T, which is kept. Both need whole strides. */
  public static void solveTriangle(MatrixView t, Half half, MatrixView b) {
    if (t.rows() != t.columns()
        || t.rows() != b.rows()
        || !t.hasWholeStrides()
        || !b.hasWholeStrides()) {
      throw new IllegalArgumentException("the shapes of T and B do not fit T X = B");
    }
    if (b.rows() > 0 && b.columns() > 0) {
      Backend.get()
          .blas
          .dtrsm(
              "L",
              half == Half.LOWER ? "L" : "U",
              half == Half.UPPER_TRANSPOSED ? "T" : "N",
              "N",
              b.rows(),
              b.columns(),
              1,
              t.data(),
              t.offset(),
              t.stride(),
              b.data(),
              b.offset(),
              b.stride());
    }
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
