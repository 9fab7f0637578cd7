/** From a file to bytes, lines, fields and numbers. */
@NullMarked
package dev.spillover.internal.read;

import org.jspecify.annotations.NullMarked;
