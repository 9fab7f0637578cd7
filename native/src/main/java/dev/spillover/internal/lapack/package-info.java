/** Finds and loads OpenBLAS, and makes the few BLAS and LAPACK calls in use safe. */
@NullMarked
package dev.spillover.internal.lapack;

import org.jspecify.annotations.NullMarked;
