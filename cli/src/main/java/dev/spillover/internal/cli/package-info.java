/** The command line: flags in, report out. */
@NullMarked
package dev.spillover.internal.cli;

import org.jspecify.annotations.NullMarked;
