/**
 * Sparse Cholesky and LU factorisations of I - ρW: ordering, symbolic analysis, fronts and solves.
 */
@NullMarked
package dev.spillover.internal.factor;

import org.jspecify.annotations.NullMarked;
