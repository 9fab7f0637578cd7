/** Maximum likelihood for the spatial lag and error models. */
@NullMarked
package dev.spillover.internal.ml;

import org.jspecify.annotations.NullMarked;
