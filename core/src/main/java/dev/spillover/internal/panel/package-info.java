/**
 * Static, dynamic and simultaneous spatial panels by 2SLS, GMM and 3SLS, and their tests. Systems
 * on a cross-section are the case of one period.
 */
@NullMarked
package dev.spillover.internal.panel;

import org.jspecify.annotations.NullMarked;
