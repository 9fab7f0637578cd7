/** The tests that choose a model, and the advice that follows from them. */
@NullMarked
package dev.spillover.internal.diagnose;

import org.jspecify.annotations.NullMarked;
