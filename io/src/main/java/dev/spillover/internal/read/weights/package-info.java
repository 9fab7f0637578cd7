/** Readers of weights. */
@NullMarked
package dev.spillover.internal.read.weights;

import org.jspecify.annotations.NullMarked;
