package dev.spillover;

import java.util.Optional;

/**
 * The mean effects of a unit change in one regressor, from S = (I - ρW)⁻¹(βI + θW). Standard errors
 * are by the delta method.
 */
public interface Impact {
  /** The regressor's name. */
  String name();

  /** On the unit where it changes: tr(S)/n. */
  Estimate direct();

  /** On all other units: the total less the direct impact. */
  Estimate indirect();

  /** On all units: the sum of the entries of S, over n. */
  Estimate total();

  /**
   * In a stable dynamic model, the impacts of a lasting change once it has worked through. The
   * others are then those within the period of the change.
   */
  Optional<Impact> longRun();
}
