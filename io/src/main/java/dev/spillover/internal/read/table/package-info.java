/** Readers of tables and maps. */
@NullMarked
package dev.spillover.internal.read.table;

import org.jspecify.annotations.NullMarked;
