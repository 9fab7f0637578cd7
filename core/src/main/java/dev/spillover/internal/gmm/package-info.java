/** Two-stage least squares and the generalised method of moments. */
@NullMarked
package dev.spillover.internal.gmm;

import org.jspecify.annotations.NullMarked;
