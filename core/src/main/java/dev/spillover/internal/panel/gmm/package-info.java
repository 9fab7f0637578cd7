/** Panels and systems by 2SLS, GMM and 3SLS, and their tests. */
@NullMarked
package dev.spillover.internal.panel.gmm;

import org.jspecify.annotations.NullMarked;
