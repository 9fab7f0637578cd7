/** Vectors, permutations and sparse rows as plain arrays, which all the kernels work on. */
@NullMarked
package dev.spillover.internal.arrays;

import org.jspecify.annotations.NullMarked;
