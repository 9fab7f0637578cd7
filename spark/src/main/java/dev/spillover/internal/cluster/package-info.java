/** How periods and draws get to Spark's executors. */
@NullMarked
package dev.spillover.internal.cluster;

import org.jspecify.annotations.NullMarked;
