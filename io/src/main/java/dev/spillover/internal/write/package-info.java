/** Tables and weights to files, whole or not at all. */
@NullMarked
package dev.spillover.internal.write;

import org.jspecify.annotations.NullMarked;
