/** Drawn data sets, and Monte Carlo studies of them. */
@NullMarked
package dev.spillover.internal.simulate;

import org.jspecify.annotations.NullMarked;
