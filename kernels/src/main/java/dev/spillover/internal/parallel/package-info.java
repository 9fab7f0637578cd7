/** Threads that live for one call, and values computed once. */
@NullMarked
package dev.spillover.internal.parallel;

import org.jspecify.annotations.NullMarked;
