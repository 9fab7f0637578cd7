/**
 * Benchmarks: JMH for the kernels, and warm timings of whole fits for the comparison with peers.
 */
@NullMarked
package dev.spillover.internal.peers;

import org.jspecify.annotations.NullMarked;
