/**
 * Spatial regression. Give a {@link dev.spillover.Model} a {@link dev.spillover.Table} and {@link
 * dev.spillover.Weights}, and get a {@link dev.spillover.Fit}. Its methods take only its own
 * implementations of these interfaces. Enums may gain constants.
 */
@NullMarked
package dev.spillover;

import org.jspecify.annotations.NullMarked;
