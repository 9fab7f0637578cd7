/** Links from points, polygons, columns and other links. */
@NullMarked
package dev.spillover.internal.neighbours;

import org.jspecify.annotations.NullMarked;
