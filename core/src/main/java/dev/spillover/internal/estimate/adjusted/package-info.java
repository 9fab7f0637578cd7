/**
 * Maximum likelihood by the adjusted score, for absent rows, weights that change and absorbed
 * effects.
 */
@NullMarked
package dev.spillover.internal.estimate.adjusted;

import org.jspecify.annotations.NullMarked;
