/**
 * Spatial regression. Give a {@link dev.spillover.Model} a {@link dev.spillover.Table} and {@link
 * dev.spillover.Weights}, and get a {@link dev.spillover.Fit}. Only this library implements these
 * interfaces, so they may gain methods.
 */
@NullMarked
package dev.spillover;

import org.jspecify.annotations.NullMarked;
