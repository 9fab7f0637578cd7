/** The innermost loops, on the Vector API and in plain Java. */
@NullMarked
package dev.spillover.internal.simd;

import org.jspecify.annotations.NullMarked;
