/** Weights: their ids, their checks, their normalisations and their log-determinants. */
@NullMarked
package dev.spillover.internal.weights;

import org.jspecify.annotations.NullMarked;
