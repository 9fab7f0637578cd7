package dev.spillover;

/** How log det(I - ρW) is computed. */
public enum LogDeterminantMethod {
  /** The quickest exact method for the weights' size and symmetry. */
  AUTO,
  /** Exact, from all eigenvalues; for at most 10,000 units. */
  EIGEN,
  /** Exact, by sparse Cholesky; for weights that were symmetric before their rows were scaled. */
  CHOLESKY,
  /** Exact, by sparse LU; for any weights. */
  LU,
  /** Approximate, by a Chebyshev series whose traces come from random probes. */
  CHEBYSHEV,
  /** Approximate, by a power series whose traces come from random probes (Barry and Pace 1999). */
  MC
}
