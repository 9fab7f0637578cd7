/** Plots and maps as inline SVG. */
@NullMarked
package dev.spillover.internal.plot;

import org.jspecify.annotations.NullMarked;
