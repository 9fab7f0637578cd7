/** From a table and weights to the columns of a regression. */
@NullMarked
package dev.spillover.internal.design;

import org.jspecify.annotations.NullMarked;
