/** log det(I - ρW) and its derivatives: from eigenvalues, from sparse factors, or from a series. */
@NullMarked
package dev.spillover.internal.logdet;

import org.jspecify.annotations.NullMarked;
