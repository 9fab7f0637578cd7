/** What all panel estimators share: the equations, and their residuals and effects. */
@NullMarked
package dev.spillover.internal.panel;

import org.jspecify.annotations.NullMarked;
