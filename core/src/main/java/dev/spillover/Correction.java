package dev.spillover;

/** What panel maximum likelihood does about the bias that estimating fixed effects causes. */
public enum Correction {
  /**
   * The likelihood of the data with the effects transformed away (Lee and Yu 2010). A dynamic model
   * also has its bias of order 1/T taken off (Yu, de Jong and Lee 2008).
   */
  LEE_YU,
  /** Nothing: ordinary maximum likelihood with a dummy variable for each effect. */
  NONE
}
