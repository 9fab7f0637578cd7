/** The reader of Monte Carlo studies. */
@NullMarked
package dev.spillover.internal.read.study;

import org.jspecify.annotations.NullMarked;
