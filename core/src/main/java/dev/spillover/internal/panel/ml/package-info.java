/** Panels by maximum likelihood, and the tests on a static panel's residuals. */
@NullMarked
package dev.spillover.internal.panel.ml;

import org.jspecify.annotations.NullMarked;
