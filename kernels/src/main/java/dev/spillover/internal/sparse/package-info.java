/** Sparse matrices, their products with dense panels, and relabelling for locality. */
@NullMarked
package dev.spillover.internal.sparse;

import org.jspecify.annotations.NullMarked;
