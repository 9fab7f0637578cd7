/** W as an operator: its extreme eigenvalues, its cached forms, and solves with I - ρW. */
@NullMarked
package dev.spillover.internal.spectral;

import org.jspecify.annotations.NullMarked;
