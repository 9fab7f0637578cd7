package dev.spillover;

/** What it means that a unit has no row in a period. */
public enum Absence {
  /**
   * The unit still acts on its neighbours, and only its data is lacking. So only rows whose
   * neighbours all have rows are fitted.
   */
  UNOBSERVED,
  /**
   * The unit does not exist in that period. Every row is fitted, on the links among that period's
   * units. If the units did exist, this biases ρ, λ and the impacts towards zero.
   */
  GONE
}
