/** A panel's rows, in a table or streamed, as frames of one period each. */
@NullMarked
package dev.spillover.internal.periods;

import org.jspecify.annotations.NullMarked;
