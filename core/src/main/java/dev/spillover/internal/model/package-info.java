/**
 * What a model asks for, which combinations of options are refused, and the way from there to an
 * estimator.
 */
@NullMarked
package dev.spillover.internal.model;

import org.jspecify.annotations.NullMarked;
