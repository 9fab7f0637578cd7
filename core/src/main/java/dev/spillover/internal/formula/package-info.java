/** The formula language. */
@NullMarked
package dev.spillover.internal.formula;

import org.jspecify.annotations.NullMarked;
