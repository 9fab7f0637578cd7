/** Dense panels, Gram matrices and small least-squares problems. */
@NullMarked
package dev.spillover.internal.dense;

import org.jspecify.annotations.NullMarked;
