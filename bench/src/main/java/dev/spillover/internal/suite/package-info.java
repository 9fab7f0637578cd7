/** The JMH suite, and its results as JSON, a table and plots. */
@NullMarked
package dev.spillover.internal.suite;

import org.jspecify.annotations.NullMarked;
