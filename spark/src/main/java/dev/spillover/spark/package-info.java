/** Panels and Monte Carlo studies on Apache Spark. */
@NullMarked
package dev.spillover.spark;

import org.jspecify.annotations.NullMarked;
