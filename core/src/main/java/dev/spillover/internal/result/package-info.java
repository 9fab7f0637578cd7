/** Fitted models, impacts and tests, as the facade hands them out. */
@NullMarked
package dev.spillover.internal.result;

import org.jspecify.annotations.NullMarked;
