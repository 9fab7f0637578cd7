/** Reports for people and for programs. */
@NullMarked
package dev.spillover.internal.report;

import org.jspecify.annotations.NullMarked;
