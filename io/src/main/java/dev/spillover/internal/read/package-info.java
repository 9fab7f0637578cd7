/** Readers that take files from bytes to tables and weights without an object for each cell. */
@NullMarked
package dev.spillover.internal.read;

import org.jspecify.annotations.NullMarked;
