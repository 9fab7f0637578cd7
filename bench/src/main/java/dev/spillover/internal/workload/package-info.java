/** The work that the benchmarks and the gate time. */
@NullMarked
package dev.spillover.internal.workload;

import org.jspecify.annotations.NullMarked;
