package dev.spillover;

/** What becomes of units that have no neighbours. */
public enum Islands {
  /** They stay, with a spatial lag of zero, and the fit warns of them. */
  WARN,
  /** They stay, without a warning. */
  KEEP,
  /** They are removed, and so is each unit that this leaves without neighbours. */
  DROP
}
