package dev.spillover.internal.ml;

import dev.spillover.internal.result.Slot;

/** A column of the right side, other than Wy, with its coefficient's name and place. */
public record Covariate(String name, Slot slot, Variate column) {
  boolean isDurbinTerm() {
    return slot.kind() == Slot.Kind.REGRESSOR && slot.lag() != Slot.UNLAGGED;
  }
}
