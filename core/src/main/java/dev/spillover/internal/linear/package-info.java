/** Estimators that are linear regressions. */
@NullMarked
package dev.spillover.internal.linear;

import org.jspecify.annotations.NullMarked;
