/** The wording that messages share. */
@NullMarked
package dev.spillover.internal.text;

import org.jspecify.annotations.NullMarked;
