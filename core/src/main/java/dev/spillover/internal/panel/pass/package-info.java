/** The pass over the periods, which reads, transforms and lags each while it is in cache. */
@NullMarked
package dev.spillover.internal.panel.pass;

import org.jspecify.annotations.NullMarked;
