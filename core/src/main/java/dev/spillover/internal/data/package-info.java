/** Tables and ids, held without an object for each cell. */
@NullMarked
package dev.spillover.internal.data;

import org.jspecify.annotations.NullMarked;
