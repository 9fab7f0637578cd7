/** The gate, which compares two builds in turns too short for the machine's mood to change. */
@NullMarked
package dev.spillover.internal.gate;

import org.jspecify.annotations.NullMarked;
